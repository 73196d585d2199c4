package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.Snapshot;
import io.pekkocic.internal.store.layers.BaseLayers;
import io.pekkocic.internal.store.layers.Layer;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;

/** The bytes of each frame. An instance serves one end of one direction of a link. */
final class FrameCodec {
  private final MailCodec mail = new MailCodec();

  /** A frame starts with its position here, so add new kinds at the end. */
  private final List<Kind<?>> kinds =
      List.of(
          new Kind<>(Frame.Mail.class, mail::write, mail::read),
          new Kind<>(
              Frame.Context.class,
              (f, out) -> out.number(f.layout()).number(f.summary()),
              in -> new Frame.Context(in.number(), in.number())),
          number(Frame.WantReceipt.class, Frame.WantReceipt::round, Frame.WantReceipt::new),
          new Kind<>(
              Frame.Receipt.class,
              (f, out) -> out.number(f.count()).list(f.unplaced(), FrameCodec::writeNumber),
              in -> new Frame.Receipt(in.number(), in.list(Decoder::number))),
          new Kind<>(
              Frame.Undo.class,
              (f, out) -> out.number(f.step()).list(f.intervals(), FrameCodec::writeNumber),
              in -> new Frame.Undo(in.number(), in.list(Decoder::number))),
          number(Frame.Undone.class, Frame.Undone::step, Frame.Undone::new),
          text(Frame.Wake.class, Frame.Wake::id, Frame.Wake::new),
          number(Frame.Flush.class, Frame.Flush::token, Frame.Flush::new),
          number(Frame.Flushed.class, Frame.Flushed::token, Frame.Flushed::new),
          new Kind<>(
              Frame.Join.class,
              (f, out) -> out.flag(f.seated()).number(f.horizon()).int32(f.processes()),
              in -> new Frame.Join(in.flag(), in.number(), in.int32())),
          new Kind<>(Frame.Summary.class, FrameCodec::writeSummary, FrameCodec::readSummary),
          new Kind<>(
              Frame.Refused.class,
              (f, out) -> writeLeftOut(f.leftOut(), out.number(f.attempt())),
              in -> new Frame.Refused(in.number(), readLeftOut(in))),
          new Kind<>(Frame.Prepared.class, FrameCodec::writePrepared, FrameCodec::readPrepared),
          new Kind<>(
              Frame.Acquire.class,
              (f, out) -> out.text(f.shard()).flag(f.forActor()),
              in -> new Frame.Acquire(in.text(), in.flag())),
          new Kind<>(
              Frame.Release.class,
              (f, out) -> out.list(f.shards(), (shard, o) -> o.text(shard)),
              in -> new Frame.Release(in.list(Decoder::text))),
          new Kind<>(Frame.Merged.class, FrameCodec::writeMerged, FrameCodec::readMerged),
          number(Frame.Ping.class, Frame.Ping::token, Frame.Ping::new),
          new Kind<>(
              Frame.WantProcesses.class,
              (f, out) -> out.int32(f.count()),
              in -> new Frame.WantProcesses(in.int32())),
          new Kind<>(Frame.Leave.class, (f, out) -> {}, in -> new Frame.Leave()),
          new Kind<>(
              Frame.Welcome.class,
              (f, out) -> out.number(f.attempt()).number(f.line()).number(f.claim()),
              in -> new Frame.Welcome(in.number(), in.number(), in.number())),
          number(Frame.Lease.class, Frame.Lease::firstKey, Frame.Lease::new),
          new Kind<>(Frame.View.class, FrameCodec::writeView, FrameCodec::readView),
          number(Frame.Advance.class, Frame.Advance::round, Frame.Advance::new),
          new Kind<>(Frame.Prepare.class, FrameCodec::writePrepare, FrameCodec::readPrepare),
          new Kind<>(
              Frame.Committed.class,
              (f, out) -> out.number(f.attempt()).number(f.line()),
              in -> new Frame.Committed(in.number(), in.number())),
          number(Frame.Aborted.class, Frame.Aborted::attempt, Frame.Aborted::new),
          text(Frame.Vacate.class, Frame.Vacate::shard, Frame.Vacate::new),
          number(Frame.Pong.class, Frame.Pong::token, Frame.Pong::new),
          new Kind<>(
              Frame.Processes.class,
              (f, out) -> out.int32(f.first()).int32(f.count()),
              in -> new Frame.Processes(in.int32(), in.int32())));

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
    return kinds.get(in.numberUpTo(kinds.size() - 1)).reader().read(in);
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

  private static void writeNumber(long number, Encoder out) {
    out.number(number);
  }

  private static void writeSummary(Frame.Summary summary, Encoder out) {
    out.number(summary.number()).number(summary.round()).number(summary.revision());
    out.flag(summary.hasWork()).list(summary.peers(), (peer, o) -> o.int32(peer));
    out.text(summary.failure());
  }

  private static Frame.Summary readSummary(Decoder in) throws DamageException {
    return new Frame.Summary(
        in.number(), in.number(), in.number(), in.flag(), in.list(Decoder::int32), in.text());
  }

  private static void writeLeftOut(Map<String, Long> leftOut, Encoder out) {
    out.list(leftOut.entrySet(), (first, o) -> o.text(first.getKey()).number(first.getValue()));
  }

  private static Map<String, Long> readLeftOut(Decoder in) throws DamageException {
    return toMap(in.list(first -> Map.entry(first.text(), first.number())));
  }

  private static void writePrepare(Frame.Prepare prepare, Encoder out) {
    out.number(prepare.attempt()).number(prepare.cut().round());
    out.list(
        prepare.cut().parts().entrySet(),
        (part, o) ->
            writeLeftOut(
                part.getValue().leftOut(),
                o.int32(part.getKey()).number(part.getValue().summary())));
  }

  private static Frame.Prepare readPrepare(Decoder in) throws DamageException {
    Decoder.Format<Map.Entry<Integer, Cut.Part>> part =
        it -> Map.entry(it.int32(), new Cut.Part(it.number(), readLeftOut(it)));
    return new Frame.Prepare(in.number(), new Cut(in.number(), toMap(in.list(part))));
  }

  private static void writePrepared(Frame.Prepared prepared, Encoder out) {
    Frame.Share share = prepared.share();
    out.number(prepared.attempt()).flag(prepared.empty()).flag(share != null);
    if (share != null) {
      out.list(share.layers(), Layer::write).number(share.horizon());
    }
  }

  private static Frame.Prepared readPrepared(Decoder in) throws DamageException {
    return new Frame.Prepared(
        in.number(),
        in.flag(),
        in.flag() ? new Frame.Share(in.list(FrameCodec::readLayer), in.number()) : null);
  }

  private static void writeMerged(Frame.Merged merged, Encoder out) {
    BaseLayers.Merge merge = merged.merge();
    merge.layer().write(out.number(merged.merges()).int32(merge.older()).int32(merge.count()));
  }

  private static Frame.Merged readMerged(Decoder in) throws DamageException {
    return new Frame.Merged(
        in.number(), new BaseLayers.Merge(in.int32(), in.int32(), readLayer(in)));
  }

  private static void writeView(Frame.View view, Encoder out) {
    List<Layer> base = view.base();
    view.change().write(out);
    out.flag(base != null);
    if (base != null) {
      out.list(base, Layer::write);
    }
  }

  private static Frame.View readView(Decoder in) throws DamageException {
    return new Frame.View(
        Layout.Change.read(in), in.flag() ? in.list(FrameCodec::readLayer) : null);
  }

  private static Layer readLayer(Decoder in) throws DamageException {
    return Layer.read(in, Snapshot.VERSION);
  }

  private static <K, V> Map<K, V> toMap(List<Map.Entry<K, V>> entries) {
    Map<K, V> map = new LinkedHashMap<>();
    entries.forEach(entry -> map.put(entry.getKey(), entry.getValue()));
    return map;
  }
}
