export const STANDARDS = ['c++17', 'c++20'] as const;
export type Standard = (typeof STANDARDS)[number];
