/** The command line gives the output and the status that GNU Emacs gave. `npm run record -- FILE` records them. */
import { describeTranscripts } from './transcripts.ts';

describeTranscripts(import.meta.dirname);
