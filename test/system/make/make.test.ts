/** `EMACS=eland make test` works in a package's own Makefile. */
import { describeTranscripts } from '../../cli/transcripts.ts';

describeTranscripts(import.meta.dirname);
