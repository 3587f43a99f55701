export type Operator = string;
