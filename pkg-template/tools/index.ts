// The integrations with API tools. Each tool has a folder or a file, which the build turns into a script or a plugin, and
// common/ holds what they share. This entry file exports what the demo page and the command line call.

export {
  CollectionError,
  type Copy,
  EXPORT_AS_V2,
  LARGEST_COLLECTION,
  signedCopy,
  TOO_LARGE,
  unsignedCopy,
} from './postman/collection/index.js';
