import './string/concat.ts';
