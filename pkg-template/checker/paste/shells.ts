// Works out which shells a curl command may have been typed in, and what curl would have sent from each.

import { bashCommands, QUOTED } from './bash.js';
import { attempt, type Call, PasteError, withDoubt } from './call.js';
import { cmdCommands, isForCmd, isFromBrowserForCmd } from './cmd.js';
import { type LineEnds, readCurl } from './curl.js';
import { powerShellWords, windowsPowerShellWords } from './powershell.js';

export type Shell = 'bash' | 'cmd' | 'powershell';

const SHELL_HINTS: [Shell, prompt: RegExp, fence: RegExp][] = [
  ['powershell', /\bPS(?: [^>]*)?> ?(?:& )?\S*$/, /[`~]{3}(powershell|pwsh|ps1?)\s*$/i],
  ['cmd', /\b[A-Z]:\\[^>]*> ?\S*$/, /[`~]{3}(cmd|bat|batch|dos)\s*$/i],
  ['bash', /[$%#] \S*$/, /[`~]{3}(ba|z)?sh\s*$/i],
];

const IN_CMD = `cmd keeps single quotes as part of a word, and drops the double quotes between them, so curl did not send what this shows. Put the body in a file, and send that with --data-binary @FILE.`;
const IN_POWERSHELL = `Windows PowerShell strips the double quotes inside an argument, and PowerShell 7.3 keeps them, so there is no telling what curl sent. Put the body in a file, and send that with --data-binary '@FILE'.`;

const HAS_CURLY_QUOTES =
  'The command has curly quotes, long dashes or special spaces, which mail and chat programs insert. Copy it again from where it was typed.';

/** Detects the shell from the prompt before a command, or from the Markdown fence above it. */
export function shellOf(linePrefix: string, above: string): Shell | undefined {
  return (SHELL_HINTS.find(([, prompt]) => prompt.test(linePrefix)) ??
    SHELL_HINTS.find(([, , fence]) => fence.test(above)))?.[0];
}

type ToCalls = (commands: string[][]) => Call[];

export function callsIn(pasted: string, shell: Shell | undefined, isAfterCrlf: boolean): Call[] {
  // The Windows clipboard and editors turn LF into CRLF. A CRLF outside the arguments shows that this happened.
  const wasConverted = isAfterCrlf || /[\\^`]\r\n|\r\n[ \t]{0,80}$/.test(pasted);
  const text = wasConverted ? pasted.replaceAll('\r\n', '\n') : pasted;
  const lineEnds = lineEndsOf(text, wasConverted);
  const toCalls: ToCalls = (commands) => curlsIn(commands).map((words) => readCurl(words, lineEnds));
  if (isFromBrowserForCmd(text) && shell !== 'powershell')
    return toCalls(cmdCommands(text)).map((call) => ({ ...call, isCopiedForCmd: true }));
  if (/\s[‘“„–—]|\u00a0/.test(text.replace(QUOTED, 'x'))) throw new PasteError(HAS_CURLY_QUOTES);

  const hasSingleQuotes = /(?:^|\s)'/.test(text.replace(/"[^"]*"/g, '""'));
  const isAtCmd = shell === 'cmd' || /^[^\n]* \^\n/.test(text);
  const isOnWindows = /^curl\.exe/i.test(text) && shell !== 'bash';
  const isInPowerShell =
    shell === 'powershell' || /^[^\n]* `\n/.test(text) || (isOnWindows && hasSingleQuotes && !isAtCmd);
  if (isInPowerShell) return callsInPowerShell(text, toCalls, shell !== undefined);
  const inCmd = (): Call[] => toCalls(cmdCommands(text));
  if (isAtCmd && hasSingleQuotes) return inDoubt(toCalls(bashCommands(text.replace(/ \^\n/g, ' \\\n'))), inCmd, IN_CMD);
  return isAtCmd || isForCmd(text) ? inCmd() : toCalls(bashCommands(text));
}

function lineEndsOf(text: string, wasConverted: boolean): LineEnds {
  // In $'…' a line end is an escape, which copying leaves alone.
  if (isFromBrowserForCmd(text) || (wasConverted && !text.includes(" $'"))) return 'hidden';
  return text.includes('\r\n') && !/(?<!\r)\n/.test(text) ? 'unsure' : 'kept';
}

function callsInPowerShell(text: string, toCalls: ToCalls, isShellKnown: boolean): Call[] {
  const words = powerShellWords(text);
  const calls = inDoubt(toCalls([words]), () => toCalls([windowsPowerShellWords(words)]), IN_POWERSHELL);
  const inCmd = (): Call[] => toCalls(cmdCommands(text));
  // Without a prompt the shell may also be cmd, unless cmd could not have sent this.
  return isShellKnown || attempt(inCmd) instanceof PasteError ? calls : inDoubt(calls, inCmd, IN_CMD);
}

/**
 * Returns the calls as the user intended them, and adds `doubt` to each that the other shell would have sent
 * differently.
 */
function inDoubt(meant: Call[], readOther: () => Call[], doubt: string): Call[] {
  const others = attempt(readOther);
  const keyOf = (call: Call | undefined): string =>
    JSON.stringify([call?.url, call?.signatures, call?.interpretations[0].body.join()]);
  return meant.map((call, index) => {
    const other = others instanceof PasteError ? undefined : others[index];
    return keyOf(other) === keyOf(call) ? call : withDoubt(call, doubt, other?.interpretations);
  });
}

/** The arguments of each curl command. */
function curlsIn(commands: string[][]): string[][] {
  if (commands.some(([name = '']) => /^-|^[\w.[\]%]+=/.test(name))) {
    throw new PasteError(
      'Part of the request is outside the command. Look for an & outside quotes, or a line that does not end with \\ (^ in cmd).',
    );
  }
  return commands.filter(([name = '']) => /(^|[/\\])curl(\.exe)?$/i.test(name)).map((words) => words.slice(1));
}
