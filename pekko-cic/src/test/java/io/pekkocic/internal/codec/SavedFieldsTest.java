package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.annotation.JsonIgnoreProperties;
import io.pekkocic.CheckpointException;
import io.pekkocic.internal.codec.fidelity.Fields;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

@SuppressWarnings("UnusedVariable") // The codec reads the fields.
class SavedFieldsTest {
  @RegisterExtension
  static final TestSystem test =
      new TestSystem(
          "pekko.serialization.jackson.migrations { \"%s\" = \"%s\" }"
              .formatted(Priced.class.getName(), EvolutionTest.Rename.class.getName()));

  static class Base {
    long cents = 1;
  }

  static final class Account extends Base {
    final Map<String, Long> owed = new TreeMap<>();
    String note = "new";
  }

  @JsonIgnoreProperties({"owed", "note"})
  static final class Slim extends Base {}

  record State(long cents, Map<String, Long> owed) {}

  static final class Whole {
    State state;
  }

  record Old(long amount) {}

  static final class Priced {
    long price;
    long tax;
  }

  private static <T> T restore(Encoded stored, T holder) {
    test.reader.decodeFields(stored, holder, Fields.of(holder.getClass()));
    return holder;
  }

  private static Encoded save(Object holder) {
    return test.codec.encodeFields(holder, Fields.of(holder.getClass()));
  }

  private static Account account() {
    Account account = new Account();
    account.cents = 7;
    account.owed.put("bob", 2L);
    return account;
  }

  @Test
  void finalAndInheritedFieldsComeBack() {
    assertThat(restore(save(account()), new Account()))
        .usingRecursiveComparison()
        .withStrictTypeChecking()
        .isEqualTo(account());
  }

  @Test
  void aFieldThatWasNotStoredKeepsItsValue() {
    assertThat(restore(save(new Base()), new Account()).note).isEqualTo("new");
  }

  @Test
  void storedDataWithNoFieldIsRefusedUnlessDroppedAndNothingIsAssigned() {
    Base base = new Base();
    assertThatThrownBy(() -> restore(save(account()), base))
        .isInstanceOf(CheckpointException.class)
        .hasMessageContainingAll("field 'owed'", "@JsonIgnoreProperties");
    assertThat(base.cents).isOne();
    assertThat(restore(save(account()), new Slim()).cents).isEqualTo(7);
  }

  @Test
  void theHoldersMigrationAppliesOnce() {
    Priced priced = restore(save(new Old(5)), new Priced());
    assertThat(priced.price).isEqualTo(5);
    assertThat(restore(save(priced), new Priced()).price).isEqualTo(5);
    assertThat(restore(test.codec.encode(new Old(6)), new Priced()).price).isEqualTo(6);
  }

  @Test
  void aFormerStateIsFoundInEitherFormatEvenIfItsClassIsGone() {
    State state = new State(7, Map.of("bob", 2L));
    for (Encoded stored : List.of(test.codec.encode(state), test.asJacksonWrites(state))) {
      assertThat(restore(stored, new Whole()).state).isEqualTo(state);
      assertThat(restore(stored.withManifest("com.example.Gone"), new Account()))
          .extracting("cents", "owed", "note")
          .containsExactly(7L, Map.of("bob", 2L), "new");
    }
  }

  @Test
  void aFormerNumberGoesToTheOnlyField() {
    assertThat(restore(test.codec.encode(9L), new Base()).cents).isEqualTo(9);
    assertThat(restore(test.codec.encode(8), new Base()).cents).isEqualTo(8);
    assertThatThrownBy(() -> restore(test.codec.encode("nine"), new Base()))
        .hasMessageContaining("field 'cents'");
    assertThatThrownBy(() -> restore(test.codec.encode(9L), new Account()))
        .isInstanceOf(CheckpointException.class);
  }
}
