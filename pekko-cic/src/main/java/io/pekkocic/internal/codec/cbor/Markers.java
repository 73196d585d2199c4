package io.pekkocic.internal.codec.cbor;

import java.util.List;

/** The keys that say what plain JSON cannot. Part of the stored format. */
public final class Markers {

  /** The class or kind, where the field's declaration does not imply it. */
  public static final String TYPE = "@type";

  /** A number for an object that is held in more than one place. */
  public static final String SHARED = "@shared";

  /** Stands for the object with that number. */
  public static final String SAME = "@same";

  /** The static final field that holds this very object. */
  public static final String CONSTANT = "@constant";

  /** What a collection was created with, such as a comparator. */
  public static final String WITH = "@with";

  /** The size of a shared hash table, which may have to exist before its keys can be read. */
  public static final String BUCKETS = "@buckets";

  /** The content of a marked value that has no fields for the markers to stand among. */
  public static final String VALUE = "@value";

  /** The fields that a subclass adds to one of the JDK's collections. */
  public static final String FIELDS = "@fields";

  /** The type of a null where a bare null would mean an empty Optional. */
  public static final String NULL = "null";

  /** What Jackson wrote, where that would otherwise be taken for a null or for markers. */
  public static final String VERBATIM = "@verbatim";

  /** The keys that the reader looks for before it knows that Jackson wrote an object. */
  public static final List<String> ON_ANY_VALUE = List.of(VALUE, SAME, SHARED, CONSTANT, VERBATIM);

  private Markers() {}

  public static boolean isMarker(String key) {
    return key.startsWith("@");
  }
}
