/** The commands that can run, as a binary heap with the oldest on top. */
export class ReadyCommands<Entry extends { readonly id: number }> {
  private readonly heap: Entry[] = [];

  add(entry: Entry): void {
    const { heap } = this;
    let at = heap.length;
    for (let parent = (at - 1) >> 1; at > 0 && heap[parent].id > entry.id; parent = (at - 1) >> 1) {
      heap[at] = heap[parent];
      at = parent;
    }
    heap[at] = entry;
  }

  takeOldest(): Entry | undefined {
    const { heap } = this;
    const oldest: Entry | undefined = heap[0];
    const last = heap.pop();
    if (!last || last === oldest) return oldest;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && heap[child + 1].id < heap[child].id) child++;
      if (last.id < heap[child].id) break;
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = last;
    return oldest;
  }
}
