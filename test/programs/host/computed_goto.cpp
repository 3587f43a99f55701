// Statements that only a computed goto reaches have their own lines.
int main(int argc, char **) {
  static void *const targets[] = {&&none, &&one};
  int *numbers = new int[4];
  goto *targets[argc];
none:
  return 1;
one:
  numbers[3 + argc] = 0; // finding: out-of-bounds
  delete[] numbers;
}
