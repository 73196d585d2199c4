package io.pekkocic.docs.adopting;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pekkocic.Checkpointed;
import io.pekkocic.testkit.CheckpointTestKit;
import java.util.List;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

final class MigrationTest {
  @RegisterExtension final CheckpointTestKit kit = CheckpointTestKit.create();

  record Funds(long amount) {}

  record Balance(long cents) {}

  /** Funds(amount) has become Balance(cents). */
  public static final class BalanceMigration extends JacksonMigration {
    @Override
    public int currentVersion() {
      return 2;
    }

    @Override
    public String transformClassName(int fromVersion, String className) {
      return Balance.class.getName();
    }

    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      ObjectNode fields = (ObjectNode) json;
      return fields.set("cents", fields.remove("amount"));
    }
  }

  @Test
  void renamesAClassAndAField() {
    assertThat(startWith(Funds.class, new Funds(7))).isEqualTo(new Funds(7));
    kit.shutdown();

    for (Class<?> type : List.of(Funds.class, Balance.class)) {
      kit.configure(
          "pekko.serialization.jackson.migrations { \"%s\" = \"%s\" }"
              .formatted(type.getName(), BalanceMigration.class.getName()));
    }

    assertThat(startWith(Balance.class, new Balance(0))).isEqualTo(new Balance(7));
  }

  private <S> S startWith(Class<S> type, S initial) {
    TestProbe<S> started = kit.probe(type);
    kit.spawn(
        Checkpointed.member(
            "alice",
            type,
            member -> {
              S state = member.restored().orElse(initial);
              member.saves(() -> state);
              member.tellAfterCommit(started.ref(), state);
              return Behaviors.empty();
            }));
    return started.receiveMessage();
  }
}
