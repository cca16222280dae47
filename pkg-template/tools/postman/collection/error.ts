/** A file that cannot be rewritten. Its message never quotes the file, which may hold credentials. */
export class CollectionError extends Error {}
