package io.pekkocic.compatibility;

import static java.util.stream.Collectors.joining;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import io.pekkocic.GroupEvent;
import io.pekkocic.GroupStatus;
import java.lang.reflect.Constructor;
import java.lang.reflect.Executable;
import java.lang.reflect.Field;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.lang.reflect.TypeVariable;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Lists what a program can rely on in the libraries' public types, as {@code Type: fact}. */
final class JavaApi {
  private static final Pattern NOT_API =
      Pattern.compile("\\.(internal|examples|tools|compatibility)\\.");

  /** Their Javadoc says that they are not for users to implement, so they may gain methods. */
  private static final Set<Class<?>> CLOSED =
      Set.of(GroupStatus.class, GroupStatus.Recovery.class, GroupEvent.class);

  private JavaApi() {}

  static Stream<String> facts() {
    return new ClassFileImporter()
            .withImportOption(location -> !location.contains("/internal/"))
            .importPackages("io.pekkocic")
            .stream()
            .filter(type -> !NOT_API.matcher(type.getName()).find())
            .map(JavaClass::reflect)
            .filter(JavaApi::isVisible)
            .flatMap(JavaApi::factsOf);
  }

  static Stream<String> factsOf(Class<?> type) {
    Stream<String> kind =
        Stream.of(((type.isInterface() ? "interface " : "class ") + typeParameters(type)).strip());
    return Stream.of(kind, supertypes(type), members(type), extension(type))
        .flatMap(facts -> facts)
        .map(fact -> (type.getName() + ": " + fact).replaceAll("java\\.lang\\.(?=[A-Z])", ""));
  }

  private static Stream<String> supertypes(Class<?> type) {
    return lineage(type)
        .flatMap(
            each ->
                Stream.concat(
                    Stream.ofNullable(each.getGenericSuperclass()),
                    Stream.of(each.getGenericInterfaces())))
        .map(Type::getTypeName)
        // Users cannot name an internal type argument.
        .map(name -> NOT_API.matcher(name).find() ? name.replaceAll("<.*", "") : name)
        .filter(name -> !name.equals("java.lang.Object") && !NOT_API.matcher(name).find())
        .map(name -> "is a " + name);
  }

  private static Stream<String> members(Class<?> type) {
    Stream<Constructor<?>> constructors = Stream.of(type.getDeclaredConstructors());
    String verb = Modifier.isAbstract(type.getModifiers()) ? "super" : "new";
    return Stream.of(
            constructors.filter(JavaApi::isVisible).map(each -> signature(each, verb)),
            methods(type).map(JavaApi::signature),
            lineage(type)
                .flatMap(each -> Stream.of(each.getDeclaredFields()))
                .filter(JavaApi::isVisible)
                .flatMap(JavaApi::field))
        .flatMap(facts -> facts);
  }

  /** What a user's own subtype may override, and what it must. */
  private static Stream<String> extension(Class<?> type) {
    boolean open =
        !CLOSED.contains(type)
            && !type.isSealed()
            && !Modifier.isFinal(type.getModifiers())
            && (type.isInterface()
                || Stream.of(type.getDeclaredConstructors()).anyMatch(JavaApi::isVisible));
    if (!open) {
      return Stream.empty();
    }
    return Stream.of(
            Stream.of("can be extended"),
            methods(type)
                .filter(method -> (method.getModifiers() & (Modifier.FINAL | Modifier.STATIC)) == 0)
                .map(method -> "lets override " + signature(method)),
            Stream.concat(Stream.of(type.getMethods()), methods(type).filter(JavaApi::isProtected))
                .filter(method -> Modifier.isAbstract(method.getModifiers()))
                .map(method -> Release.REQUIRES + signature(method)))
        .flatMap(facts -> facts);
  }

  private static Stream<Method> methods(Class<?> type) {
    return lineage(type)
        .flatMap(each -> Stream.of(each.getDeclaredMethods()))
        .filter(JavaApi::isVisible);
  }

  /** The type, and those of its ancestors that are this project's. */
  private static Stream<Class<?>> lineage(Class<?> type) {
    Stream<Class<?>> parents =
        Stream.concat(Stream.ofNullable(type.getSuperclass()), Stream.of(type.getInterfaces()));
    return Stream.concat(
        Stream.of(type),
        parents
            .filter(each -> each.getName().startsWith("io.pekkocic."))
            .flatMap(JavaApi::lineage));
  }

  private static String signature(Method method) {
    return signature(method, method.getGenericReturnType().getTypeName() + " " + method.getName());
  }

  private static String signature(Executable executable, String name) {
    String parameters = names(executable.getGenericParameterTypes(), ", ");
    String thrown = names(executable.getGenericExceptionTypes(), ", ");
    return modifiers(executable)
        + typeParameters(executable.getTypeParameters())
        + name
        + "("
        + (executable.isVarArgs() ? parameters.replaceAll("\\[]$", "...") : parameters)
        + ")"
        + (thrown.isEmpty() ? "" : " throws " + thrown);
  }

  private static Stream<String> field(Field field) {
    String fact = modifiers(field) + field.getGenericType().getTypeName() + " " + field.getName();
    return Modifier.isFinal(field.getModifiers())
        ? Stream.of(fact)
        : Stream.of(fact, "lets assign " + fact);
  }

  private static String modifiers(Member member) {
    return (isProtected(member) ? "protected " : "")
        + (Modifier.isStatic(member.getModifiers()) ? "static " : "");
  }

  private static String typeParameters(Class<?> type) {
    return typeParameters(type.getTypeParameters());
  }

  private static String typeParameters(TypeVariable<?>[] variables) {
    return variables.length == 0
        ? ""
        : Stream.of(variables).map(JavaApi::withBounds).collect(joining(", ", "<", "> "));
  }

  private static String withBounds(TypeVariable<?> variable) {
    return List.of(variable.getBounds()).equals(List.of(Object.class))
        ? variable.getName()
        : variable.getName() + " extends " + names(variable.getBounds(), " & ");
  }

  private static String names(Type[] types, String separator) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(separator));
  }

  private static boolean isVisible(Class<?> type) {
    return Stream.<Class<?>>iterate(type, Objects::nonNull, Class::getEnclosingClass)
        .allMatch(each -> (each.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) != 0);
  }

  private static boolean isVisible(Member member) {
    return !member.isSynthetic()
        && (Modifier.isPublic(member.getModifiers()) || isProtected(member));
  }

  private static boolean isProtected(Member member) {
    return Modifier.isProtected(member.getModifiers());
  }
}
