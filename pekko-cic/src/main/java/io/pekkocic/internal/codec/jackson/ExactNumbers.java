package io.pekkocic.internal.codec.jackson;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.util.JsonParserDelegate;
import io.pekkocic.internal.codec.fidelity.Numbers;
import io.pekkocic.internal.codec.fidelity.UnstorableValue;
import java.io.IOException;

/** A parser that refuses to round a number or to wrap it around. */
final class ExactNumbers extends JsonParserDelegate {

  ExactNumbers(JsonParser parser) {
    super(parser);
  }

  @Override
  public float getFloatValue() throws IOException {
    Number stored = getNumberValueExact();
    return stored.doubleValue() == 0 ? super.getFloatValue() : Numbers.toFloat(stored);
  }

  @Override
  public double getDoubleValue() throws IOException {
    Number stored = getNumberValueExact();
    return stored.doubleValue() == 0 ? super.getDoubleValue() : Numbers.toDouble(stored);
  }

  @Override
  public byte getByteValue() throws IOException {
    if (getIntValue() != (byte) getIntValue()) {
      throw UnstorableValue.misfit("a byte cannot hold the stored number");
    }
    return super.getByteValue();
  }
}
