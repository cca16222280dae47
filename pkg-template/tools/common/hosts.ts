import { splitUrl } from '../../shared/url/encoding.js';

const PAYTRONIX_OR_LOOPBACK = /(^|\.)(pxsweb\.com|opendining\.net|localhost)$|^(127(\.\d+){3}|\[::1\])$/;

/**
 * Whether a request to this origin may be signed. The signature does not cover the host, so any other service that got
 * one could replay it. `list` is the variable hmac_hosts, which replaces the default. Ports are ignored.
 */
export function allowsHost(list: string, origin: string): boolean {
  const names = list.match(/[^\s,]+/g)?.map(hostName);
  return names ? names.includes(hostName(origin)) : PAYTRONIX_OR_LOOPBACK.test(hostName(origin));
}

export function hostName(url: string): string {
  const [origin] = splitUrl(url);
  return origin.toLowerCase().replace(/^.*[/\\@]|\.?(:\d*)?\s*$/g, '');
}
