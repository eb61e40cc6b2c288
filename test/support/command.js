import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { scratch } from './cloud.js';

export const CLI = resolve('dist/apps/cli/src/main.js');

/** The `cloudyard` command as one user has it, with a home of their own. */
export class Terminal {
  home = scratch();

  constructor({ url, headers = {} }, env) {
    const login = { CLOUDYARD_API_URL: url, CLOUDYARD_KEY: headers['X-API-Key'] };
    this.env = { PATH: process.env.PATH, HOME: this.home.path, ...login, ...env };
  }

  /** @param line is split at its spaces, and `more` is not. */
  try(line, ...more) {
    return this.spawn(process.execPath, [CLI, ...line.split(' '), ...more]);
  }

  /** Resolves to what it printed. It must succeed. */
  async run(line, ...more) {
    const { code, stdout, stderr } = await this.try(line, ...more);
    if (code !== 0) throw new Error(`cloudyard ${line} exited with ${code}: ${stderr}`);
    return stdout;
  }

  async json(line, ...more) {
    return JSON.parse(await this.run(`-o json ${line}`, ...more));
  }

  /** What the next command reads. */
  typing(input) {
    this.input = input;
    return this;
  }

  file(name, contents) {
    writeFileSync(this.home.file(name), contents);
    return name;
  }

  spawn(program, args) {
    const { input } = this;
    const options = { env: this.env, cwd: this.home.path, timeout: 180_000 };
    this.input = undefined;
    return new Promise((done) => {
      const report = (error, stdout, stderr) =>
        done({ code: error ? error.code : 0, stdout, stderr });
      execFile(program, args, options, report).stdin.end(input);
    });
  }
}
