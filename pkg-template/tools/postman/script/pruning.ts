/** Postman drops the body of these methods, unless "Disable body pruning" is on. A script cannot read that setting. */
export const dropsBody = (method: string): boolean => /^(GET|HEAD|COPY|PURGE|UNLOCK)$/i.test(method);
