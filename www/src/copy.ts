import { byId, setText } from './dom.js';

/** Makes the button `copy-NAME` copy. `prepare` gives the text, and the words that follow "Copied". */
export function onCopy(name: string, statusId: string, prepare: () => [text: string, report: string]): void {
  byId(`copy-${name}`).addEventListener('click', async () => {
    const [text, report] = prepare();
    setText(statusId, (await copy(text)) ? `Copied ${report}` : 'The browser did not allow copying.');
  });
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A page on plain http has no clipboard API.
    const fill = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', fill);
    const isCopied = document.execCommand('copy');
    document.removeEventListener('copy', fill);
    return isCopied;
  }
}
