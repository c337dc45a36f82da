import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { formatDiagnostic } from '../../src/cast/language/diagnostics.ts';
import { drawMermaid, drawTree } from '../../src/cast/language/drawing.ts';
import { readSystem } from '../../src/cast/language/read.ts';
import { folderWith, subarchitecture } from './harness.ts';

function read(main, others = {}, options = {}) {
  const folder = folderWith({ 'main.cast': main, ...others });
  const { system, diagnostics } = readSystem(path.join(folder, 'main.cast'), { env: { SET: 'two words' }, ...options });
  const messages = diagnostics.map((diagnostic) => formatDiagnostic(diagnostic).replaceAll(`${folder}/`, ''));
  return { system, components: system?.components, messages, folder };
}
const argsOf = (text, before = '') => read(`${before}\nCOMPONENT JS c C ${text}`).components[0].args;

describe('statements', () => {
  test('give components in the order of the life cycle', () => {
    const { components, messages } = read(`
      HOST oak
      SUBARCHITECTURE eyes elm
      PYTHON DD camera Camera
      ash C++ GD finder Faces@Vision -n 2
      JAVA TM cast.architecture.AlwaysPositiveTaskManager
      LISP WM SubarchitectureWorkingMemory --log
      COMPONENT JS clock Clock
      HOST yew
      COMPONENT fir CPP bell Bell`);
    expect(messages).toEqual([]);
    expect(components.map((component) => Object.values(component))).toEqual([
      ['clock', null, 'COMPONENT', 'JS', 'Clock', 'oak', {}],
      ['bell', null, 'COMPONENT', 'CPP', 'Bell', 'fir', {}],
      ['eyes_wm', 'eyes', 'WM', 'LISP', 'SubarchitectureWorkingMemory', 'elm', { '--log': 'true' }],
      ['eyes_tm', 'eyes', 'TM', 'JAVA', 'cast.architecture.AlwaysPositiveTaskManager', 'elm', {}],
      ['finder', 'eyes', 'MG', 'CPP', 'Faces@Vision', 'ash', { '-n': '2' }],
      ['camera', 'eyes', 'UM', 'PYTHON', 'Camera', 'elm', {}],
    ]);
  });

  test.each([
    ['JS MG a A', /:1: error: .*outside a SUBARCHITECTURE/],
    [subarchitecture('s', 'HOST h', 'JS MG a A'), /:5: error: .*outside/],
    ['SUBARCHITECTURE s\nJS TM T', /:1: error: .*no working memory/],
    ['SUBARCHITECTURE s\nJS WM W', /:1: error: .*no task manager/],
    [subarchitecture('s') + subarchitecture('s'), /:4: error: the subarchitecture s is already defined at main.cast:1/],
    [subarchitecture('s', 'JS MG s_wm A'), /:4: error: the id s_wm is already/],
    [subarchitecture('s', 'RUST MG a A'), /:4: error: expected a language/],
    [subarchitecture('s', 'JS XX a A'), /:4: error: expected WM, TM, MG or UM/],
    [subarchitecture('s', 'JS MG a --log'), /:4: error: expected a class/],
    ['COMPONENT JS a A -s "open', /:1: error: a quote is not closed/],
    ['host x', /:1: error: "host" is not a statement/],
    ['SETVAR 1x=2', /not a variable name/],
    ['SETVAR x', /expected SETVAR NAME=VALUE/],
    ['SETVAR x=<multiline>\na', /:1: error: <multiline> has no/],
    ['IFEQ(a, a)', /:1: error: .*no ENDIF/],
    ['IFEQ(a)\nENDIF', /expected IFEQ\(VALUE, VALUE\)/],
    ['IFTRUE(10)\nENDIF', /neither true/],
    ['IFEQ(a, a)\nELSE\nELSE\nENDIF', /:3: error: a second ELSE/],
    ['SETVAR m=<multiline>\n\x1b[32m-a\n</multiline>', /:2: error: .*control character/],
    ['ENDIF', /ENDIF without/],
    ['INCLUDE absent.cast', /:1: error: cannot read absent.cast: no such file/],
    ['INCLUDE .', /it is a folder/],
    ['HOSTNAME a [b]\nHOSTNAME b [a]', /:2: error: a cycle of host names: b -> a -> b/],
    ['COMPONENT JS a A -x $UNSET', /:1: error: the environment variable UNSET is not set/],
    [`SETVAR a=xx\n${'SETVAR a=%(a)%(a)\n'.repeat(99)}`, /runaway expansion/],
    [Buffer.from('# é\nCOMPONENT JS a A -x café', 'latin1'), /:2: error: .*not valid UTF-8/],
  ])('refuse case %#', (text, message) => {
    expect(read(text)).toMatchObject({ system: undefined, messages: [expect.stringMatching(message)] });
  });

  test.each([
    [subarchitecture('s', 'JS WM Other'), /already has a WM/, { class: 'Other' }],
    ['COMPONENT JS a A -x 1 -x 2', /repeated/, { args: { '-x': '2' } }],
    ['COMPONENT JS a A -x 1 stray', /"stray" has no key/, { args: { '-x': '1' } }],
    ['HOSTNAME n a\nHOSTNAME n b\nCOMPONENT [n] JS a A', /already defined/, { host: 'a' }],
    ['COMPONENT [n] JS a A', /host name n is not defined/, { host: 'localhost' }],
    ['HOST h\nHOSTNAME n a\nCOMPONENT JS a A', /HOSTNAME n is ignored/, { host: 'h' }],
    ['CONNECTION a b\nCOMPONENT JS a A', /CONNECTION is ignored/, { id: 'a' }],
    ['COMPONENT JS a A -x %(no)', /variable no is not defined/, { args: { '-x': '%(no)' } }],
    ['SETVAR v=a%(no)b\nCOMPONENT JS a A -x %(v)', /variable no is not/, { args: { '-x': 'ab' } }],
    ['COMPONENT JS a A -x $UNSET', /UNSET is not set/, { args: { '-x': '$UNSET' } }],
  ])('warn in case %#', (text, message, first) => {
    const { messages, components } = read(text, {}, { undefinedEnv: 'warning' });
    expect(messages).toEqual([expect.stringMatching(message)]);
    expect(components[0]).toMatchObject(first);
  });

  test('resolve host names through each other', () => {
    const text = 'HOSTNAME Arm [Base]\nHOSTNAME Base 10.0.0.7\nHOST [Arm]\nCOMPONENT JS a A --at %(host:Arm)';
    expect(read(text).components[0]).toMatchObject({ host: '10.0.0.7', args: { '--at': '10.0.0.7' } });
  });
});

test.each([
  ['--on -v 2 -N -say "Good day"', { '--on': 'true', '-v': '2', '-N': 'true', '-say': 'Good day' }],
  ['-a -1 -b "-x" -c -2.5e3 -7 --d=e', { '-a': '-1', '-b': '-x', '-c': '-2.5e3', '-7': 'true', '--d=e': 'true' }],
  ['-a "" -b "#1" -c d#e #-f "', { '-a': '', '-b': '#1', '-c': 'd#e' }],
  [`-a "it's\\" -b $SET -c "$SET" -d x$SET`, { '-a': "it's\\", '-b': 'two words', '-c': '$SET', '-d': 'x$SET' }],
])('the arguments %s', (text, args) => expect(argsOf(text)).toEqual(args));

describe('variables', () => {
  test('are set, defaulted and expanded at definition', () => {
    const before = 'SETVAR a="x y"\nVARDEFAULT a=no\nVARDEFAULT b=%(a)\nSETVAR a=$&\nSETVAR c=1 # kept';
    expect(argsOf('-a %(a) -b %(b) -c "%(c)"', before)).toEqual({ '-a': '$&', '-b': 'x y', '-c': '1 # kept' });
  });

  test('span lines', () => {
    const before = 'SETVAR w=x y\nSETVAR m=<multiline>\n  -a "%(w)"\n  # -b\n\n  -c\n</multiline>';
    expect(argsOf('%(m) -d', before)).toEqual({ '-a': 'x y', '-c': 'true', '-d': 'true' });
  });

  test('hold flag lists', () => {
    expect(argsOf('-f "%(f)"', 'SETOPT f=a b\nSETOPT f=!a c\nOPTDEFAULT f=a !b !d')['-f']).toBe('!a b c !d');
  });

  test('tell where the files are', () => {
    const line = (id) => `COMPONENT JS ${id} C -m %(CONFIG_DIR) -d %(CURRENT_DIR) -f %(CURRENT_FILE)`;
    const others = { 'sub/a.cast': 'INCLUDE b c.cast', 'sub/b c.cast': line('inner') };
    const { components, folder } = read(`INCLUDE sub/a.cast\n${line('outer')}`, others);
    expect(components[0].args).toMatchObject({ '-m': folder, '-d': `${folder}/sub` });
    expect(components[1].args).toEqual({ '-m': folder, '-d': folder, '-f': `${folder}/main.cast` });
  });
});

test.each([
  ['IFEQ(%(v), a, b)', undefined],
  ['IFEQ("%(v)", "a, b")', true],
  ['IFEQ(%(v), %(v)) # same', true],
  ['IFEQ("a", a)', false],
  ['IFNEQ (a, b)', true],
  ['IFEQ(%(unset), )', true],
  ['IFTRUE(YeS)', true],
  ['IFTRUE(0)', false],
  ['IFFALSE()', true],
  ['IFOPTALL(a !b, a !b !c)', true],
  ['IFOPTALL(a, a c)', false],
  ['IFOPTANY(a, c !d)', true],
  ['IFOPTANY(a !b, !a b)', false],
])('the condition %s is %s', (condition, outcome) => {
  const { components } = read(`SETVAR v=a, b\n${condition}\nCOMPONENT JS true C\nELSE\nCOMPONENT JS false C\nENDIF`);
  expect(components?.map(({ id }) => JSON.parse(id))).toEqual(outcome === undefined ? undefined : [outcome]);
});

test('a false branch may hold anything', () => {
  const junk = 'INCLUDE absent\n" %(x\nIFTRUE(junk\nELSE\nBAD\nENDIF\nSETVAR m=<multiline>\nENDIF\n</multiline>';
  expect(read(`IFTRUE(no)\n${junk}\nELSE\nCOMPONENT JS a A\nENDIF`)).toMatchObject({
    messages: [],
    components: [{ id: 'a' }],
  });
});

describe('includes', () => {
  test('show their chain with every error', () => {
    expect(read('\nINCLUDE a\nWORSE', { a: 'INCLUDE b', b: 'BAD\nINCLUDE a' }).messages).toEqual([
      expect.stringMatching(/^b:1: error: "BAD".*\n {2}included from a:1\n {2}included from main.cast:2$/),
      expect.stringMatching(/^b:2: error: a cycle of includes: main.cast -> a -> b -> a\n/),
      expect.stringMatching(/^main.cast:3: error/),
    ]);
  });

  test('may not multiply without bound', () => {
    const files = Array.from({ length: 40 }, (_, index) => [`f${index}`, `INCLUDE f${index + 1}\n`.repeat(2)]);
    const { messages } = read('INCLUDE f0', { ...Object.fromEntries(files), f40: '' });
    expect(messages).toEqual([expect.stringMatching(/runaway expansion/)]);
  });
});

const SAMPLE = `SETVAR m=<multiline>\n-a "é"\n</multiline>\n${subarchitecture('s', 'JS MG a A %(m) -b c')}`;

test.each([
  ['tabs', SAMPLE.replaceAll(' ', '\t')],
  ['CRLF', SAMPLE.replaceAll('\n', '\r\n')],
  ['CR', SAMPLE.replaceAll('\n', '\r')],
  ['a byte-order mark', `\ufeff${SAMPLE}`],
  ['UTF-16LE', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${SAMPLE}`, 'utf16le').swap16()],
  ['UTF-16 without a mark', Buffer.from(SAMPLE, 'utf16le')],
  ['no last newline', SAMPLE.trimEnd()],
])('%s changes nothing', (_name, text) => {
  expect(read(text)).toMatchObject({ messages: [], system: read(SAMPLE).system });
});

test('a system is drawn, with its names as text', () => {
  const { system } = read(subarchitecture('end', 'JS MG <b>] A -s "a b" --log', 'COMPONENT JS c C'));
  expect(drawTree(system)).toBe(`COMPONENT c (JS C on localhost)
SUBARCHITECTURE end
├─ WM end_wm (CPP SubarchitectureWorkingMemory on localhost)
├─ TM end_tm (CPP AlwaysPositiveTaskManager on localhost)
└─ MG <b>] (JS A on localhost) -s "a b" --log
`);
  expect(drawMermaid(system)).toContain(
    'c3["#60;b#62;#93;<br/>JS A<br/>on localhost"]\n    c3 <--> c1\n    c3 -.-> c2\n  end',
  );
});
