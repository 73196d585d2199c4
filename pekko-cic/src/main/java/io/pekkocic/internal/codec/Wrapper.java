package io.pekkocic.internal.codec;

import java.util.Optional;
import org.apache.pekko.Done;
import org.apache.pekko.pattern.StatusReply;
import org.jspecify.annotations.Nullable;

/**
 * A generic box around a whole value. Its class says nothing of its content, so the content is
 * stored as a value in its own right, and the box as a prefix of the manifest.
 */
enum Wrapper {
  PRESENT("pekko-cic:present:"),
  EMPTY("pekko-cic:empty:"),
  SUCCESS("pekko-cic:success:"),
  ERROR_TEXT("pekko-cic:error-text:"),
  ERROR("pekko-cic:error:");

  private final String prefix;

  Wrapper(String prefix) {
    this.prefix = prefix;
  }

  static @Nullable Wrapper around(Object value) {
    if (value instanceof Optional<?> optional) {
      return optional.isPresent() ? PRESENT : EMPTY;
    }
    if (value instanceof StatusReply<?> reply) {
      if (reply.isSuccess()) {
        return SUCCESS;
      }
      return reply.getError() instanceof StatusReply.ErrorMessage ? ERROR_TEXT : ERROR;
    }
    return null;
  }

  static @Nullable Wrapper markedOn(Encoded encoded) {
    for (Wrapper wrapper : values()) {
      if (encoded.manifest().startsWith(wrapper.prefix)) {
        return wrapper;
      }
    }
    return null;
  }

  Object unwrap(Object box) {
    return switch (this) {
      case PRESENT -> ((Optional<?>) box).orElseThrow();
      case EMPTY -> Done.done();
      case SUCCESS -> ((StatusReply<?>) box).getValue();
      case ERROR_TEXT -> String.valueOf(((StatusReply<?>) box).getError().getMessage());
      case ERROR -> ((StatusReply<?>) box).getError();
    };
  }

  Object wrap(Object content) {
    return switch (this) {
      case PRESENT -> Optional.of(content);
      case EMPTY -> Optional.empty();
      case SUCCESS -> StatusReply.success(content);
      case ERROR_TEXT -> StatusReply.error((String) content);
      case ERROR -> StatusReply.error((Throwable) content);
    };
  }

  Encoded mark(Encoded content) {
    return content.withManifest(prefix + content.manifest());
  }

  Encoded unmark(Encoded box) {
    return box.withManifest(box.manifest().substring(prefix.length()));
  }
}
