// Our own script that computes what Paytronix's script computes, which is how px-hmac recognises that script.
export const SIGNING_STATEMENTS = [
  'const now = Date.now();',
  "let secret = pm.variables.get('hmac_secret'), url = pm.variables.replaceIn(pm.request.url.toString())",
  String.raw`var signedText = now + url.match(/\/api\/v1(.*)$/)[1] + (pm.request.body.raw || "");`,
  'const mac = CryptoJS.HmacSHA256(\n  signedText,\n  secret,\n);',
  "pm.request.headers.upsert({\n  value: btoa(''.concat(now, ';', CryptoJS.enc.Base64.stringify(mac))),\n  key: 'X-PX-Request-ID',\n});",
];

export const PAYTRONIX_LIKE = SIGNING_STATEMENTS.join('\n');
