import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** @type {(values: number[]) => number} */
export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** @type {(cwd: string, args: string[], env?: object) => Promise<number>} Milliseconds that a new Node process uses. */
export async function processorTime(cwd, args, env) {
  const report = "data:text/javascript,process.on('exit',()=>console.error(JSON.stringify(process.cpuUsage())))";
  const options = { cwd, env: { ...process.env, ...env } };
  const { stderr } = await promisify(execFile)(process.execPath, ['--import', report, ...args], options);
  const { user, system } = JSON.parse(stderr.trim().split('\n').at(-1));
  return (user + system) / 1000;
}
