import { byId, setText } from './dom.js';

const CONFIRM_MS = 2000;

/** Makes the button `copy-NAME` copy. `prepare` returns the text, and any advice to show in the element `statusId`. */
export function onCopy(name: string, statusId: string, prepare: () => [text: string, advice?: string]): void {
  const button = byId(`copy-${name}`);
  const label = button.textContent;
  let timer: number | undefined;
  const confirm = (isDone: boolean): void => {
    button.style.minWidth = isDone ? `${button.offsetWidth}px` : '';
    button.textContent = isDone ? '✓ Copied' : label;
    button.classList.toggle('done', isDone);
  };
  button.setAttribute('aria-live', 'polite');
  button.addEventListener('click', async () => {
    const [text, advice = ''] = prepare();
    const isCopied = await copy(text);
    setText(
      statusId,
      isCopied ? advice : 'The browser did not allow copying. Open this page from a file, or over https.',
    );
    confirm(isCopied);
    window.clearTimeout(timer);
    timer = window.setTimeout(confirm, CONFIRM_MS, false);
  });
}

async function copy(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}
