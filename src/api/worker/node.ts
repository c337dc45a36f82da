/** The program of a worker under Node. */
import { nodePlatform } from '../../platform/node/embedding.ts';
import { parentPort, watchParent } from '../../platform/node/subprocess.ts';
import { serve } from './server.ts';

void serve({ ...nodePlatform, poll: watchParent() }, parentPort);
