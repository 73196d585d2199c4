package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Which parts each member has in a stored line, and in which tiers, without the parts' bytes. It
 * never changes, so a commit that fails leaves it as it was.
 *
 * <p>It is a list of small pages of encoded entries, in the order of a layer. A member takes its id
 * and about a dozen bytes, the collector has nothing to trace, and a commit rewrites the pages that
 * it touches in one pass.
 */
public final class MemberIndex {
  public static final MemberIndex EMPTY = new MemberIndex(List.of());

  private static final int PAGE_BYTES = 1024;

  private final List<Page> pages;

  /** A series of {@code hash:int32 entry:bytes}. Entries with one hash are in one page. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  private record Page(int firstHash, byte[] entries) {}

  private MemberIndex(List<Page> pages) {
    this.pages = pages;
  }

  public Editor edit() {
    return new Editor(pages);
  }

  /** About how much of the heap it takes. */
  long bytes() {
    return pages.stream().mapToLong(page -> page.entries.length + 48).sum();
  }

  /** Makes the next index. Members must be visited in {@link Entry#ORDER}. */
  public static final class Editor implements EntryIndex {
    private final List<Page> source;
    private final List<Page> result;
    private final Encoder page = new Encoder(2 * PAGE_BYTES);
    private final Encoder scratch = new Encoder();
    private int firstHash;
    private int lastHash;
    private int nextPage;

    // The source's page that is being rewritten, and how far that has come.
    private byte[] open = {};
    private int position;

    private Editor(List<Page> source) {
      this.source = source;
      this.result = new ArrayList<>(source.size() + 1);
    }

    @Override
    public @Nullable Entry remove(String id) throws DamageException {
      int hash = id.hashCode();
      openPageFor(hash);
      while (position < open.length) {
        Decoder in = new Decoder(open, position, open.length);
        int order = Integer.compare(in.int32(), hash);
        if (order == 0) {
          in.number();
          order = in.compareText(id);
        }
        if (order > 0) {
          break;
        }
        if (order == 0) {
          Entry entry = read(id, in);
          position = in.position();
          return entry;
        }
        keepNext();
      }
      return null;
    }

    /** Adds the entry of the member just looked for, or to an empty index of the next in order. */
    @Override
    public void add(Entry entry) {
      write(entry, scratch.clear());
      makeRoom(entry.hash());
      page.int32(entry.hash()).number(scratch.size()).raw(scratch.buffer(), 0, scratch.size());
    }

    public MemberIndex finish() {
      try {
        keepRest();
      } catch (DamageException e) {
        throw new IllegalStateException("An index in memory cannot be read", e);
      }
      endPage();
      result.addAll(source.subList(nextPage, source.size()));
      return new MemberIndex(result);
    }

    /** Opens the last page that starts at or before the hash, or else the first. */
    private void openPageFor(int hash) throws DamageException {
      if (startsBy(nextPage, hash) || (nextPage == 0 && !source.isEmpty())) {
        keepRest();
        while (startsBy(nextPage + 1, hash)) {
          endPage();
          result.add(source.get(nextPage++));
        }
        open = source.get(nextPage++).entries;
        position = 0;
      }
    }

    private boolean startsBy(int number, int hash) {
      return number < source.size() && source.get(number).firstHash <= hash;
    }

    private void keepRest() throws DamageException {
      while (position < open.length) {
        keepNext();
      }
    }

    private void keepNext() throws DamageException {
      Decoder in = new Decoder(open, position, open.length);
      makeRoom(in.int32());
      in.skipBytes();
      page.raw(open, position, in.position() - position);
      position = in.position();
    }

    /** Ends a full page, but rather lets it grow than leave a scrap for the next. */
    private void makeRoom(int hash) {
      int full = open.length - position >= PAGE_BYTES / 2 ? PAGE_BYTES : 2 * PAGE_BYTES;
      if (page.size() >= full && hash != lastHash) {
        endPage();
      }
      if (page.size() == 0) {
        firstHash = hash;
      }
      lastHash = hash;
    }

    private void endPage() {
      if (page.size() > 0) {
        result.add(new Page(firstHash, page.toBytes()));
        page.clear();
      }
    }
  }

  private static void write(Entry entry, Encoder out) {
    EncodedPart checkpoint = entry.checkpoint();
    out.text(entry.id()).number(entry.tier()).flag(checkpoint != null);
    if (checkpoint != null) {
      write(checkpoint, out);
    }
    out.number(entry.batches().size());
    for (int i = 0; i < entry.batches().size(); i++) {
      Entry.Batch batch = entry.batches().get(i);
      write(batch.messages(), out.number(batch.number()).number(batch.delivered()));
    }
  }

  private static void write(EncodedPart part, Encoder out) {
    out.number(part.tier())
        .number(part.size())
        .list(part.chunks(), (chunk, o) -> write(chunk.content(), chunk.digest().write(o)));
  }

  private static Entry read(String id, Decoder in) throws DamageException {
    return new Entry(
        id,
        in.number(),
        in.flag() ? readPart(in) : null,
        in.list(b -> new Entry.Batch(b.number(), (int) b.number(), readPart(b))));
  }

  private static EncodedPart readPart(Decoder in) throws DamageException {
    return new EncodedPart(
        in.number(),
        (int) in.number(),
        null,
        in.list(chunk -> new Chunk(Chunk.Digest.read(chunk), readPart(chunk))));
  }
}
