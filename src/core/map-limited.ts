/** Runs `work` on each item, at most `width` at a time and in order of starting, and gives the outputs in order. */
export async function mapLimited<Item, Output>(
  items: readonly Item[],
  width: number,
  work: (item: Item, index: number) => Promise<Output>,
): Promise<Output[]> {
  const outputs: Output[] = [];
  let next = 0;
  const lane = async (): Promise<void> => {
    while (next < items.length) {
      const index = next++;
      outputs[index] = await work(items[index], index).catch((error) => {
        next = items.length;
        throw error;
      });
    }
  };
  await Promise.all(Array.from({ length: Math.min(width, items.length) }, lane));
  return outputs;
}
