/** The commands that can run, as a binary heap with the lowest rank on top. */
export class ReadyCommands<Entry extends { readonly id: number }> {
  private readonly heap: Entry[] = [];

  constructor(private readonly rankOf: (id: number) => number) {}

  add(entry: Entry): void {
    const { heap, rankOf } = this;
    let at = heap.length;
    for (let parent = (at - 1) >> 1; at > 0 && rankOf(heap[parent].id) > rankOf(entry.id); parent = (at - 1) >> 1) {
      heap[at] = heap[parent];
      at = parent;
    }
    heap[at] = entry;
  }

  takeNext(): Entry | undefined {
    const { heap, rankOf } = this;
    const next: Entry | undefined = heap[0];
    const last = heap.pop();
    if (!last || last === next) return next;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && rankOf(heap[child + 1].id) < rankOf(heap[child].id)) child++;
      if (rankOf(last.id) < rankOf(heap[child].id)) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return next;
  }
}
