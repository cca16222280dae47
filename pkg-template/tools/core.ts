// All that the scripts take from the package. In a script to paste, the build puts this part last, minified.

export { HEADER_NAME, isApiCall, signedLength, signRequest } from '../sign.js';
