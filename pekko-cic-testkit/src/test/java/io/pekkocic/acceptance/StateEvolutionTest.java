package io.pekkocic.acceptance;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.pekkocic.Checkpointed;
import org.apache.pekko.actor.testkit.typed.javadsl.TestProbe;
import org.apache.pekko.actor.typed.javadsl.Behaviors;
import org.apache.pekko.serialization.jackson.JacksonMigration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A new release of the application starts from what the old one stored. */
public final class StateEvolutionTest extends LiveTest {
  record Old(int cents) {}

  record Grown(int cents, String owner) {}

  record Renamed(int balance) {}

  @BeforeEach
  void storeTheOldState() {
    kit.group();
    start(Old.class, new Old(7)).receiveMessage();
    kit.shutdown();
  }

  @Test
  void anAddedFieldStartsEmpty() {
    migrateBy(ToGrown.class);
    start(Grown.class, new Grown(0, "")).expectMessage(new Grown(7, null));
  }

  @Test
  void aMigrationRenamesAField() {
    migrateBy(ToRenamed.class);
    start(Renamed.class, new Renamed(0)).expectMessage(new Renamed(7));
  }

  @Test
  void aFieldThatNoLongerFitsIsRefusedAndKept() {
    migrateBy(ForgetsTheField.class);
    start(Renamed.class, new Renamed(0));
    logs.await("member \"a\" cannot be restored", "cents");
    kit.shutdown();

    migrateBy(ToRenamed.class);
    start(Renamed.class, new Renamed(0)).expectMessage(new Renamed(7));
  }

  private void migrateBy(Class<? extends JacksonMigration> migration) {
    kit.configure(
        "pekko.serialization.jackson.migrations { \"%s\" = \"%s\" }"
            .formatted(Old.class.getName(), migration.getName()));
  }

  private <S> TestProbe<S> start(Class<S> type, S initial) {
    TestProbe<S> started = kit.probe(type);
    kit.spawn(
        Checkpointed.member(
            "a",
            type,
            member -> {
              S state = member.restored().orElse(initial);
              member.saves(() -> state);
              started.ref().tell(state);
              return Behaviors.ignore();
            }));
    return started;
  }

  /** Changes only the class. */
  public static class ToGrown extends JacksonMigration {
    @Override
    public int currentVersion() {
      return 2;
    }

    @Override
    public String transformClassName(int fromVersion, String className) {
      return Grown.class.getName();
    }

    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      return json;
    }
  }

  /** Changes the class to one without the stored field. */
  public static class ForgetsTheField extends ToGrown {
    @Override
    public String transformClassName(int fromVersion, String className) {
      return Renamed.class.getName();
    }
  }

  /** Changes the class and the field. */
  public static final class ToRenamed extends ForgetsTheField {
    @Override
    public JsonNode transform(int fromVersion, JsonNode json) {
      ObjectNode object = (ObjectNode) json;
      return object.set("balance", object.remove("cents"));
    }
  }
}
