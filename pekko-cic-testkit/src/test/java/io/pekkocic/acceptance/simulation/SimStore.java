package io.pekkocic.acceptance.simulation;

import static io.pekkocic.internal.settings.Clock.MILLISECOND;

import io.pekkocic.internal.commit.Draft;
import io.pekkocic.internal.commit.LineSink;
import io.pekkocic.internal.commit.SetAsideLetter;
import io.pekkocic.internal.line.InTransit;
import io.pekkocic.internal.line.Letter;
import io.pekkocic.internal.roster.SavedState;
import io.pekkocic.internal.roster.SavedValue;
import io.pekkocic.internal.store.LineStore;
import io.pekkocic.internal.store.format.MessageBatch;
import io.pekkocic.internal.store.format.Setback;
import io.pekkocic.internal.store.format.StoredLine;
import io.pekkocic.internal.store.format.StoredMember;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredValue;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A store that outlives processes, and goes wrong in the ways that {@code LineStore} allows. */
final class SimStore {
  /** How long the keeper may wait before it tries a failed write again. */
  private static final long BACKOFF = 500 * MILLISECOND;

  private static final StoredLine EMPTY = new StoredLine(0, Instant.EPOCH, Map.of(), Map.of());

  private final World world;
  private final LineOracle oracle;
  private final AgeOracle ages;

  // What the next process would load, what the writer builds on, and what may yet land.
  private StoredLine durable = EMPTY;
  private StoredLine acknowledged = EMPTY;
  private @Nullable StoredLine inFlight;
  private long lastNumber;

  SimStore(World world, LineOracle oracle, AgeOracle ages) {
    this.world = world;
    this.oracle = oracle;
    this.ages = ages;
  }

  Optional<StoredLine> load() {
    world.markIf(durable.number() != acknowledged.number(), Mark.RECOVERED_UNACKNOWLEDGED_LINE);
    acknowledged = durable;
    return durable.number() == 0 ? Optional.empty() : Optional.of(durable);
  }

  /** The process is dead, and the next one fences its writes. */
  void cutOffWriter() {
    if (inFlight != null && world.chance(0.5)) {
      land(inFlight);
    }
    inFlight = null;
  }

  /** Returns the writer of one process. As the real one does, it reads a draft only later. */
  LineSink writerOf(SimProcess process) {
    return (draft, removed, done) ->
        process.after(world.delay(), () -> write(process, draft, removed, done));
  }

  private void write(
      SimProcess process, Draft draft, Set<String> removed, Consumer<LineSink.Outcome> done) {
    StoredLine line = new LineBuilder(process).build(draft, removed);
    inFlight = line;
    long time = world.below(world.plan.longestWrite);
    if (world.fault(world.plan.storeFault / 2)) {
      world.mark(Mark.WRITE_SLOW);
      time += world.below(world.plan.longestStall);
      ages.storeIsTroubledUntil(world.now() + time);
    }
    if (world.fault(world.plan.storeFault)) {
      fail(process, line, time);
      Exception failure = new IOException("simulated");
      process.after(
          time, () -> done.accept(new LineSink.Outcome(draft, null, Duration.ZERO, failure)));
      return;
    }
    LineStore.Receipt receipt = new LineStore.Receipt(line.number(), 0);
    process.after(world.below(time), () -> land(line));
    process.after(
        time,
        () -> {
          acknowledged = line;
          done.accept(new LineSink.Outcome(draft, receipt, Duration.ZERO, null));
        });
  }

  private void fail(SimProcess process, StoredLine line, long time) {
    ages.storeIsTroubledUntil(world.now() + time + BACKOFF);
    Mark how =
        world.oneOf(
            List.of(
                Mark.WRITE_FAILED, Mark.WRITE_LANDED_BUT_FAILED, Mark.WRITE_LANDED_AFTER_FAILING));
    world.mark(how);
    if (how == Mark.WRITE_LANDED_BUT_FAILED) {
      process.after(world.below(time), () -> land(line));
    } else if (how == Mark.WRITE_LANDED_AFTER_FAILING) {
      process.after(time + world.below(50 * MILLISECOND), () -> land(line));
    }
  }

  private void land(StoredLine line) {
    if (line.number() > durable.number()) {
      world.trace("line %d lands, with %s", line.number(), line.members().keySet());
      durable = line;
      oracle.landed(line);
    }
  }

  /** Applies a draft to the last line that was acknowledged. */
  private final class LineBuilder {
    private final SimProcess process;
    private final Map<String, StoredMember> members = new LinkedHashMap<>(acknowledged.members());
    private final Map<String, List<MessageBatch>> mail =
        new LinkedHashMap<>(acknowledged.inTransit());

    LineBuilder(SimProcess process) {
      this.process = process;
    }

    StoredLine build(Draft draft, Set<String> removed) {
      members.keySet().removeAll(removed);
      mail.keySet().removeAll(removed);
      draft.states().forEach(this::put);
      draft.mail().forEach(this::put);
      return new StoredLine(++lastNumber, Instant.EPOCH, members, mail);
    }

    private void put(Draft.State state) {
      String id = state.ledger().id();
      SavedValue value = state.saved().state();
      members.put(
          id,
          new StoredMember(
              id,
              state.parent(),
              state.saved().life() == SavedState.Life.STOPPED,
              value == null ? null : new StoredValue(0, "", value.bytes(), List.of()),
              List.of(),
              state.children()));
    }

    private void put(Draft.Mail changed) {
      String id = changed.ledger().id();
      List<MessageBatch> batches = new ArrayList<>();
      for (InTransit.Batch batch : changed.batches()) {
        Supplier<List<StoredMessage>> messages =
            () -> batch.letters().stream().map(it -> toStored(it, attemptsAt(it))).toList();
        batches.add(batch(id, batch.number(), batch.delivered(), messages));
      }
      for (SetAsideLetter aside : changed.setAside()) {
        batches.add(
            batch(id, aside.batch(), 0, () -> List.of(toStored(aside.letter(), aside.why()))));
      }
      if (batches.isEmpty()) {
        mail.remove(id);
      } else {
        mail.put(id, batches);
      }
    }

    /** A batch that the store holds is not written again, whatever the keeper now has in it. */
    private MessageBatch batch(
        String id, long number, int delivered, Supplier<List<StoredMessage>> messages) {
      for (MessageBatch held : mail.getOrDefault(id, List.of())) {
        if (held.number() == number) {
          world.mark(Mark.BATCH_OUTLASTED_LINE);
          return new MessageBatch(number, delivered, held.messages());
        }
      }
      List<StoredMessage> written = messages.get();
      return new MessageBatch(number, delivered, () -> written);
    }

    private StoredMessage toStored(Letter letter, @Nullable Setback setback) {
      Message message = process.journal.messageIn(letter.content());
      String sender = message.sentIn == null ? "" : message.sentIn.life.id;
      return new StoredMessage(sender, false, Journal.encode(message.number)).with(setback);
    }

    private static @Nullable Setback attemptsAt(Letter letter) {
      return letter.attempts() == 0
          ? null
          : new Setback.Attempted(letter.attempts(), Setback.Attempted.NOT_STASHED);
    }
  }
}
