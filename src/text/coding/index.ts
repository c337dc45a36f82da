import '../case/table.ts';
import '../character/primitives.ts';
import '../character/representation.ts';
import '../charset/definition.ts';
import '../charset/primitives.ts';
import '../composition/variables.ts';
import './attributes.ts';
import './definition.ts';
