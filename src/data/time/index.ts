/** The primitives of time. */
import './arithmetic.ts';
import './calendar.ts';
