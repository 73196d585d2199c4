package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.StoredEntry;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.ValueFormat;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.Supplier;

/** The bytes of each frame. An instance serves one end of one direction of a link. */
final class FrameCodec {
  private static final List<Frame.Cut.Purpose> PURPOSES = List.of(Frame.Cut.Purpose.values());

  private final MailCodec mail = new MailCodec();

  /** A frame starts with its position here, so add new kinds at the end. */
  private final List<Kind<?>> kinds =
      List.of(
          new Kind<>(Frame.Mail.class, mail::write, mail::read),
          number(Frame.Marker.class, Frame.Marker::round, Frame.Marker::new),
          text(Frame.Acquire.class, Frame.Acquire::id, Frame.Acquire::new),
          text(Frame.Installed.class, Frame.Installed::id, Frame.Installed::new),
          text(Frame.Locate.class, Frame.Locate::id, Frame.Locate::new),
          text(Frame.Vacated.class, Frame.Vacated::id, Frame.Vacated::new),
          number(Frame.WantRound.class, Frame.WantRound::round, Frame.WantRound::new),
          empty(Frame.Failed.class, Frame.Failed::new),
          number(Frame.Reached.class, Frame.Reached::round, Frame.Reached::new),
          new Kind<>(
              Frame.Changes.class,
              (f, out) -> out.list(f.entries(), FrameCodec::writeEntry),
              in -> new Frame.Changes(in.list(FrameCodec::readEntry))),
          numbers(Frame.Undone.class, Frame.Undone::intervals, Frame.Undone::new),
          empty(Frame.Leave.class, Frame.Leave::new),
          number(Frame.Welcome.class, Frame.Welcome::round, Frame.Welcome::new),
          new Kind<>(
              Frame.Grant.class,
              (f, out) -> writeEntry(f.entry(), out).int32(f.process()),
              in -> new Frame.Grant(readEntry(in), in.int32())),
          new Kind<>(
              Frame.Located.class,
              (f, out) -> out.text(f.id()).text(f.node()).int32(f.process()),
              in -> new Frame.Located(in.text(), in.text(), in.int32())),
          text(Frame.Vacate.class, Frame.Vacate::id, Frame.Vacate::new),
          new Kind<>(
              Frame.Cut.class,
              (f, out) ->
                  out.signed(f.round())
                      .number(PURPOSES.indexOf(f.purpose()))
                      .list(f.nodes(), FrameCodec::writeText)
                      .list(f.moves(), FrameCodec::writeText),
              in ->
                  new Frame.Cut(
                      in.signed(),
                      oneOf(PURPOSES, in),
                      in.list(Decoder::text),
                      in.list(Decoder::text))),
          empty(Frame.Settle.class, Frame.Settle::new),
          empty(Frame.Moved.class, Frame.Moved::new),
          numbers(Frame.Undo.class, Frame.Undo::intervals, Frame.Undo::new),
          empty(Frame.Resume.class, Frame.Resume::new),
          new Kind<>(
              Frame.Stored.class,
              (f, out) ->
                  out.signed(f.round()).signed(f.line()).signed(f.bytes()).signed(f.nanos()),
              in -> new Frame.Stored(in.signed(), in.signed(), in.signed(), in.signed())),
          empty(Frame.Goodbye.class, Frame.Goodbye::new),
          new Kind<>(
              Frame.Recovered.class,
              (f, out) ->
                  out.signed(f.line()).int32(f.members()).signed(f.messages()).signed(f.nanos()),
              in -> new Frame.Recovered(in.signed(), in.int32(), in.signed(), in.signed())));

  private record Kind<F extends Frame>(
      Class<F> type, BiConsumer<F, Encoder> writer, Decoder.Format<F> reader) {
    void write(Frame frame, Encoder out) {
      writer.accept(type.cast(frame), out);
    }
  }

  void write(Frame frame, Encoder out) {
    for (int tag = 0; tag < kinds.size(); tag++) {
      if (kinds.get(tag).type().isInstance(frame)) {
        kinds.get(tag).write(frame, out.number(tag));
        return;
      }
    }
    throw new IllegalArgumentException("No encoding for " + frame.getClass());
  }

  Frame read(Decoder in) throws DamageException {
    return oneOf(kinds, in).reader().read(in);
  }

  private static <F extends Frame> Kind<F> empty(Class<F> type, Supplier<F> create) {
    return new Kind<>(type, (f, out) -> {}, in -> create.get());
  }

  private static <F extends Frame> Kind<F> number(
      Class<F> type, Function<F, Long> field, Function<Long, F> create) {
    return new Kind<>(
        type, (f, out) -> out.signed(field.apply(f)), in -> create.apply(in.signed()));
  }

  private static <F extends Frame> Kind<F> text(
      Class<F> type, Function<F, String> field, Function<String, F> create) {
    return new Kind<>(type, (f, out) -> out.text(field.apply(f)), in -> create.apply(in.text()));
  }

  private static <F extends Frame> Kind<F> numbers(
      Class<F> type, Function<F, List<Long>> field, Function<List<Long>, F> create) {
    return new Kind<>(
        type,
        (f, out) -> out.list(field.apply(f), (number, o) -> o.signed(number)),
        in -> create.apply(in.list(Decoder::signed)));
  }

  private static <T> T oneOf(List<T> choices, Decoder in) throws DamageException {
    return choices.get(in.numberUpTo(choices.size() - 1));
  }

  private static void writeText(String text, Encoder out) {
    out.text(text);
  }

  private static Encoder writeEntry(StoredEntry entry, Encoder out) {
    StoredMember member = entry.member();
    out.text(entry.id()).flag(member != null);
    if (member != null) {
      out.bytes(ValueFormat.checkpoint(member));
    }
    return out.bytes(ValueFormat.messages(entry.inTransit()));
  }

  private static StoredEntry readEntry(Decoder in) throws DamageException {
    String id = in.text();
    StoredMember member = in.flag() ? ValueFormat.readCheckpoint(id, in.bytes()) : null;
    return new StoredEntry(id, member, ValueFormat.readMessages(in.bytes()));
  }
}
