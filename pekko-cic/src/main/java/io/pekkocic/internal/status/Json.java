package io.pekkocic.internal.status;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.util.List;

/** Reports as JSON, untouched by the application's settings for Jackson. */
final class Json {
  private static final DateTimeFormatter TIME =
      new DateTimeFormatterBuilder().appendInstant(3).toFormatter();

  private static final ObjectMapper MAPPER =
      JsonMapper.builder()
          // An id may hold half of a surrogate pair, which UTF-8 cannot.
          .enable(JsonWriteFeature.ESCAPE_NON_ASCII)
          // Another node may run a later release.
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .enable(DeserializationFeature.READ_UNKNOWN_ENUM_VALUES_AS_NULL)
          .build();

  private Json() {}

  /** Always with milliseconds, so that times sort as text. */
  static String time(Instant time) {
    return TIME.format(time);
  }

  static String write(Object report) {
    try {
      return MAPPER.writeValueAsString(report);
    } catch (JsonProcessingException e) {
      throw new UncheckedIOException(e);
    }
  }

  static List<GroupReport> readGroups(byte[] json) throws IOException {
    return List.of(MAPPER.readValue(json, GroupReport[].class));
  }
}
