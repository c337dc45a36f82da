import '../case/table.ts';
import '../character/primitives.ts';
import '../character/representation.ts';
import '../charset/definition.ts';
