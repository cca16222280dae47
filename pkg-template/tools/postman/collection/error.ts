/** A file that cannot be rewritten. Its message quotes nothing of the file, which may hold credentials. */
export class CollectionError extends Error {}
