import fs from 'node:fs/promises';
import path from 'node:path';

/**
 * Adds a job for each Org file, writes what the exporters make of it, and then stops the system.
 * @implements {import('eland/cast').Component}
 */
export default class Publisher {
  files = [];
  finished = 0;
  failed = 0;

  /** @param {import('eland/cast').Cast} cast */
  async start(cast) {
    const names = await fs.readdir(cast.args['--source'], { recursive: true });
    this.files = names.filter((name) => name.endsWith('.org') && !path.basename(name).startsWith('.')).sort();
    // Over NATS, a run that was interrupted leaves its jobs behind.
    for (const job of await cast.query('OrgJob')) await cast.delete(job);
    await cast.subscribe({ type: 'OrgJob', operation: 'overwrite' }, (change) => this.collect(cast, change));
  }

  /** @param {import('eland/cast').Cast} cast */
  async run(cast) {
    if (this.files.length === 0) await this.finish(cast);
    for (const name of this.files) {
      await cast.add('OrgJob', { name, org: await fs.readFile(path.join(cast.args['--source'], name), 'utf8') });
    }
  }

  async collect(cast, change) {
    const { name, html, error } = (await cast.get(change)).data;
    await cast.delete(change);
    if (error === undefined) {
      const file = path.join(cast.args['--output'], name.replace(/\.org$/, '.html'));
      await fs.mkdir(path.dirname(file), { recursive: true });
      await fs.writeFile(file, html);
    } else {
      this.failed++;
      cast.print(`${name}: ${error}`);
    }
    if (++this.finished === this.files.length) await this.finish(cast);
  }

  async finish(cast) {
    cast.print(`exported ${this.finished - this.failed} of ${this.files.length} files to ${cast.args['--output']}`);
    await cast.shutdown(this.failed === 0 ? 0 : 1);
  }
}
