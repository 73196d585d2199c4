package io.pekkocic.internal.cluster.wire;

import io.pekkocic.internal.store.format.DamageException;
import io.pekkocic.internal.store.format.Decoder;
import io.pekkocic.internal.store.format.Encoder;
import io.pekkocic.internal.store.format.StoredMessage;
import io.pekkocic.internal.store.format.StoredRef;
import io.pekkocic.internal.store.format.StoredValue;
import io.pekkocic.internal.store.format.ValueFormat;

/** The bytes of mail, which repeat as little as they can of the mail before. */
final class MailCodec {
  private final Dictionary<String> ids =
      new Dictionary<>((id, out) -> out.text(id), Decoder::text, String::length);
  private final Dictionary<Type> types =
      new Dictionary<>(
          (type, out) -> out.int32(type.serializerId()).text(type.manifest()),
          in -> new Type(in.int32(), in.text()),
          type -> type.manifest().length());
  private final Dictionary<StoredRef> refs =
      new Dictionary<>(ValueFormat::writeRef, ValueFormat::readRef, ref -> ref.target().length());
  private final StampCodec stamps = new StampCodec();
  private long round;
  private long interval;

  private record Type(int serializerId, String manifest) {}

  void write(Frame.Mail mail, Encoder out) {
    StoredMessage message = mail.message();
    StoredValue value = message.value();
    ids.write(mail.to(), out);
    ids.write(message.sender(), out);
    ValueFormat.writeAddress(message, out);
    types.write(new Type(value.serializerId(), value.manifest()), out);
    out.bytes(value.bytes()).list(value.refs(), refs::write);
    out.signed(mail.round() - round).signed(mail.interval() - interval);
    round = mail.round();
    interval = mail.interval();
    stamps.write(message.sender(), mail.stamp(), out);
  }

  Frame.Mail read(Decoder in) throws DamageException {
    String to = ids.read(in);
    String sender = ids.read(in);
    StoredMessage message = ValueFormat.readMessage(sender, in, this::readValue);
    round += in.signed();
    interval += in.signed();
    return new Frame.Mail(to, message, round, interval, stamps.read(sender, in));
  }

  private StoredValue readValue(Decoder in) throws DamageException {
    Type type = types.read(in);
    return new StoredValue(type.serializerId(), type.manifest(), in.bytes(), in.list(refs::read));
  }
}
