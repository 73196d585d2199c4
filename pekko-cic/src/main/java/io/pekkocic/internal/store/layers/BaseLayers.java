package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** The upkeep of the layers that lie below every node's share in a cluster's line. */
public final class BaseLayers {
  private static final int FEW_LAYERS = 8;
  private static final int FAN_IN = 4;

  private final List<Layer> layers;
  private final SectionReader reader;

  /**
   * What a search for mail has found.
   *
   * @param messages how many each member has in transit or set aside, if any
   * @param membersRead how many members with a checkpoint it came across
   */
  public record Mail(Map<String, Long> messages, int membersRead, boolean hasLayers) {}

  /**
   * A layer that can take the place of {@code count} others.
   *
   * @param older how many layers lie below those
   */
  public record Merge(int older, int count, Layer layer) {}

  /** The layers are newest first. */
  public BaseLayers(List<Layer> layers, SectionReader reader) {
    this.layers = layers;
    this.reader = reader;
  }

  /** Reads only the blocks that may have mail, and then looks up the members that do there. */
  public Mail findMail(BlockCache blocks) throws IOException, DamageException {
    Section whole = new Section(Section.MAIN, layers);
    EntryCursor entries = reader.merged(layers.stream().map(BaseLayers::withMail).toList(), false);
    Map<String, Long> messages = new LinkedHashMap<>();
    int members = 0;
    for (Entry entry = entries.next(); entry != null; entry = entries.next()) {
      String id = entry.id();
      members += entry.checkpoint() == null ? 0 : 1;
      if (!entry.batches().isEmpty()) {
        // A block that was passed over may have a newer entry.
        Optional<Entry> newest =
            SectionReader.find(whole, (layer, tier) -> blocks.find(id, layer, tier));
        if (newest.isPresent() && !newest.get().batches().isEmpty()) {
          messages.put(id, messagesIn(newest.get()));
        }
      }
    }
    return new Mail(messages, members, !layers.isEmpty());
  }

  private static Layer withMail(Layer layer) {
    return layer instanceof Layer.Packed packed
        ? new Layer.Packed(packed.blocks().stream().filter(Layer.Block::mayHaveMail).toList())
        : layer;
  }

  private static long messagesIn(Entry entry) throws DamageException {
    long count = 0;
    for (Entry.Batch batch : entry.batches()) {
      count += new Decoder(batch.messages().requireBytes()).number() - batch.delivered();
    }
    return count;
  }

  /**
   * Says how many of the newest layers are worth merging. Nobody knows how much of each is current,
   * so all are merged once the others could have replaced the whole of the largest.
   */
  public int countToMerge(StoreTuning tuning) {
    long total = 0;
    long largest = 0;
    int throughInline = 0;
    int throughSmall = 0;
    for (int depth = 0; depth < layers.size(); depth++) {
      long size = layers.get(depth).size();
      if (layers.get(depth) instanceof Layer.Inline) {
        throughInline = depth + 1;
      }
      if (size * (FAN_IN - 1) <= total) {
        throughSmall = depth + 1;
      }
      total += size;
      largest = Math.max(largest, size);
    }
    return total > 2 * largest + tuning.inlineBytes()
        ? layers.size()
        : Math.max(throughInline, layers.size() > FEW_LAYERS ? throughSmall : 0);
  }

  public Merge merge(int count, LayerWriter writer) throws IOException, DamageException {
    int older = layers.size() - count;
    return new Merge(
        older, count, writer.write(reader.merged(layers.subList(0, count), older > 0), 0).layer());
  }
}
