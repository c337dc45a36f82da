import { LocalStore } from '../../src/cast/memory/local-store.ts';
import { Memories } from '../../src/cast/memory/memories.ts';
import { describeContract } from './contract.ts';

describeContract(async () => {
  const memories = new Memories(new LocalStore());
  return [memories, memories];
});
