package io.pekkocic.stores;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.typesafe.config.Config;
import com.typesafe.config.ConfigFactory;
import io.pekkocic.CheckpointGroup;
import io.pekkocic.Checkpointed;
import io.pekkocic.Member;
import java.io.BufferedReader;
import java.io.File;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Random;
import java.util.TreeMap;
import org.apache.pekko.actor.typed.ActorRef;
import org.apache.pekko.actor.typed.ActorSystem;
import org.apache.pekko.actor.typed.Behavior;
import org.apache.pekko.actor.typed.Terminated;
import org.apache.pekko.actor.typed.javadsl.Behaviors;

/**
 * The program behind a {@link LedgerJvm}. For each number on its input it starts an actor system,
 * called a life, which counts as fast as commits allow and prints each count once it is stored.
 */
final class LedgerProcess {
  private static final int REQUESTS_AT_ONCE = 4;

  /** Each life's count. The filler makes some commits too large for a single write. */
  static final class Ledger {
    TreeMap<String, Long> counts = new TreeMap<>();
    byte[] filler = new byte[0];
  }

  private LedgerProcess() {}

  public static void main(String[] args) throws IOException {
    Config config =
        ConfigFactory.load(
            ConfigFactory.parseString(
                    """
                    pekko.actor.typed.default-mailbox.mailbox-type = "io.pekkocic.StampingMailbox"
                    pekko.loglevel = OFF
                    """)
                .withFallback(ConfigFactory.parseFile(new File(args[0]))));
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String life = commands.readLine(); life != null; life = commands.readLine()) {
      ActorSystem.create(guardian(life), "ledger", config);
    }
    Runtime.getRuntime().halt(0);
  }

  private static Behavior<Void> guardian(String life) {
    return Behaviors.setup(
        context -> {
          ActorRef<String> ledger =
              context.spawn(
                  Checkpointed.member("ledger", Ledger.class, member -> ledger(life, member)),
                  "ledger");
          context.watch(ledger);
          for (int i = 0; i < REQUESTS_AT_ONCE; i++) {
            ledger.tell("count");
          }
          return Behaviors.receive(Void.class)
              .onSignal(
                  Terminated.class,
                  signal -> {
                    var status = CheckpointGroup.get(context.getSystem()).status();
                    System.out.println("> stopped " + life + " " + status.lastFailure().orElse(""));
                    return Behaviors.stopped();
                  })
              .build();
        });
  }

  private static Behavior<String> ledger(String life, Member<Ledger> member) {
    Ledger ledger = member.restored().orElseGet(Ledger::new);
    member.saves(() -> ledger);
    ledger.counts.forEach((of, count) -> System.out.println("> restored " + of + " " + count));
    System.out.println("> started " + life);
    Random random = new Random(life.hashCode());
    return Behaviors.receive(
        (context, request) -> {
          long count = ledger.counts.merge(life, 1L, Long::sum);
          ledger.filler = new byte[random.nextInt(4) == 0 ? 150_000 : 100];
          random.nextBytes(ledger.filler);
          ActorRef<String> self = context.getSelf();
          member.afterCommit(
              () -> {
                System.out.println("> acknowledged " + life + " " + count);
                self.tell(request);
              });
          return Behaviors.same();
        });
  }
}
