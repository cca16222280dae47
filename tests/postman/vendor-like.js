// Has the shape by which the vendor's script is known: its variables' names, its numbered comments and its header.
export const VENDOR_LIKE = `// 1. The time
var timestampMs = Date.now();

// 2. The text
const rawHeader = timestampMs + ';'
var hmacBase64 = CryptoJS.HmacSHA256(
  rawHeader,
  ";",
).toString();

// 3. The header
pm.request.headers.add({
  key: 'X-PX-Request-ID', value: hmacBase64,
});`;
