package io.pekkocic.internal.store.layers;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import java.util.List;
import java.util.stream.Stream;

/**
 * The members of a line that one writer stores. No member is in two sections.
 *
 * @param layers newest first
 */
public record Section(String name, List<Layer> layers) {

  /** The only section of a group that lives in one JVM. */
  public static final String MAIN = "main";

  public static Section read(Decoder in, int version) throws DamageException {
    return new Section(in.text(), in.list(layer -> Layer.read(layer, version)));
  }

  public void write(Encoder out) {
    out.text(name).list(layers, Layer::write);
  }

  public Stream<Layer.Piece> pieces() {
    return layers.stream().flatMap(Layer::pieces);
  }
}
