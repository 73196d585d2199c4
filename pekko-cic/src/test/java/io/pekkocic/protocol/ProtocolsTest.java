package io.pekkocic.protocol;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** The testkit's tests hold the protocols to the paper's figures and to their safety. */
class ProtocolsTest {

  public static final class Mine extends Pi {
    public Mine(int process) {}
  }

  public static final class WithoutNumber extends Pi {}

  static List<ProtocolType> all() {
    return Protocols.all();
  }

  @Test
  void saysWhichAreUnsafeAndWhichGrow() {
    assertThat(all())
        .filteredOn(type -> type.whyUnsafe().isPresent())
        .map(ProtocolType::name)
        .containsExactly("uncoordinated", "fine", "lazy-fine");
    assertThat(all())
        .filteredOn(type -> type.create(1).send(0).columns() == 0)
        .map(ProtocolType::name)
        .containsExactly("uncoordinated", "bcs", "pi", "lazy-pi");
  }

  @Test
  void findsProtocolsByNameAndByClassName() {
    assertThat(Protocols.named("Lazy-FI").name()).isEqualTo("lazy-fi");
    assertThat(Protocols.named(Mine.class.getName()).create(3)).isInstanceOf(Mine.class);
  }

  @Test
  void refusesWhatIsNoProtocol() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Protocols.named("lazy"))
        .withMessageContainingAll("'lazy'", "bcs, pi, lazy-pi");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Protocols.named("java.lang.String"))
        .withMessageContaining("implements io.pekkocic.protocol.Protocol");
    assertThatIllegalArgumentException()
        .isThrownBy(() -> Protocols.named(WithoutNumber.class.getName()))
        .withMessageContaining("public constructor");
  }

  @ParameterizedTest
  @MethodSource("all")
  void sendsShareAStampUntilThereIsNews(ProtocolType type) {
    Protocol protocol = type.create(1);
    Stamp known = type.create(2).send(1);
    protocol.receive(known);
    Stamp first = protocol.send(2);
    protocol.receive(known);

    assertThat(protocol.send(100_000)).isSameAs(first);
  }

  @ParameterizedTest
  @MethodSource("all")
  void laterStepsChangeNeitherAStampNorACopy(ProtocolType type) {
    Protocol protocol = type.create(1);
    Protocol copyBeforeSend = protocol.copy();
    Stamp sent = protocol.send(2);
    Protocol copyAfterSend = protocol.copy();
    protocol.receive(type.create(0).send(1));
    protocol.checkpoint();

    Stamp initial = type.create(1).send(2);
    assertThat(protocol.send(2)).isNotEqualTo(initial);
    assertThat(List.of(sent, copyBeforeSend.send(2), copyAfterSend.send(2))).containsOnly(initial);
  }

  @Test
  void describesStampsInThePapersTerms() {
    ProtocolType fi = Protocols.named("fi");
    Protocol protocol = fi.create(2);
    protocol.receive(fi.create(0).send(2));
    protocol.checkpoint();

    assertThat(protocol.describe(protocol.send(0), process -> "P" + process))
        .isEqualTo("t=2, P0(ckpt=1 taken greater), P2(ckpt=2)");
  }
}
