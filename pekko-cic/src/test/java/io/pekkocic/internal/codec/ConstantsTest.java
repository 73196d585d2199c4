package io.pekkocic.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.pekkocic.internal.codec.ForeignClasses.Box;
import io.pekkocic.internal.codec.ForeignClasses.Token;
import java.lang.reflect.Field;
import java.util.List;
import java.util.function.IntSupplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** A constant that is declared outside its class's source file is found through its holders. */
class ConstantsTest {
  @RegisterExtension static final TestSystem test = new TestSystem("");

  private static final Token END = new Token();
  private static final Object NOTHING = new Object();

  @SuppressWarnings("UnnecessaryLambda") // A lambda in a constant is what is under test.
  private static final IntSupplier SEVEN = () -> 7;

  record State(Object held) {}

  static final class Actor {
    Box saved = new Box(List.of());
  }

  @Test
  void isItselfAtAnyDepth() {
    Token other = new Token();
    State state = new State(new Box(List.of(END, NOTHING, SEVEN, other)));

    for (Encoded stored : List.of(test.codec.encodeStrictly(state), test.codec.encode(state))) {
      List<Object> copy = ((Box) ((State) test.reader.decode(stored)).held()).items();

      assertThat(copy.subList(0, 3)).containsExactly(END, NOTHING, SEVEN);
      assertThat(copy.get(3)).isInstanceOf(Token.class).isNotIn(END, other);
    }
  }

  @Test
  void isItselfWhereItIsMetBeforeTheHolderThatDeclaresIt() {
    Box box = new Box(List.of(END, new State(END)));

    assertThat(test.reader.decode(test.codec.encodeStrictly(box))).isEqualTo(box);
  }

  @Test
  void isItselfInASavedField() throws NoSuchFieldException {
    Field saved = Actor.class.getDeclaredField("saved");
    saved.setAccessible(true);
    Actor before = new Actor();
    before.saved = new Box(List.of(END));
    Actor after = new Actor();

    test.reader.decodeFields(
        test.codec.encodeFields(before, List.of(saved)), after, List.of(saved));

    assertThat(after.saved.items()).singleElement().isSameAs(END);
  }
}
