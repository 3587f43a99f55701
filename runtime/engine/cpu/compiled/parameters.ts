/** The parameters of each compiled function: it runs the work-items from `ITEM` up to `END`. */
export const ITEM = 0;
export const END = 1;
