import { splitUrl } from '../../shared/url/encoding.js';

/** Whether the variable hmac_hosts lets a request to this origin be signed. An empty list allows all, and ports are ignored. */
export function allowsHost(list: string, origin: string): boolean {
  const names = list.match(/[^\s,]+/g)?.map(hostName);
  return !names || names.includes(hostName(origin));
}

function hostName(url: string): string {
  const [origin] = splitUrl(url);
  return origin.toLowerCase().replace(/^.*[/\\@]|\.?(:\d*)?\s*$/g, '');
}
