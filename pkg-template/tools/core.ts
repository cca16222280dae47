// All that the scripts take from the package. In a script to paste, the build puts this part last, minified.

export { explainRequest, HEADER_NAME, isApiCall } from '../sign.js';
