package dev.plancast.training.cli;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import dev.plancast.PlancastDriver;
import java.lang.reflect.Executable;
import java.lang.reflect.Member;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.sql.DriverPropertyInfo;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/** Lists what users' programs and scripts can name, one line each. */
final class PublicNames {
  /** Starts the line of a method that a class must define to implement an interface. */
  static final String MUST_IMPLEMENT = "abstract ";

  private PublicNames() {}

  /** Prints the lines, to be kept as a new release's {@code names.txt}. */
  public static void main(String[] arguments) throws SQLException {
    all().forEach(System.out::println);
  }

  static Set<String> all() throws SQLException {
    Set<String> lines = new TreeSet<>();
    new ClassFileImporter()
            .importUrl(PlancastDriver.class.getProtectionDomain().getCodeSource().getLocation())
            .stream()
            .filter(type -> type.getPackageName().equals("dev.plancast"))
            .map(JavaClass::reflect)
            .filter(type -> Modifier.isPublic(type.getModifiers()))
            .forEach(type -> addType(type, lines));
    for (DriverPropertyInfo option :
        new PlancastDriver().getPropertyInfo("jdbc:plancast:postgresql:shop", null)) {
      if (option.name.startsWith("plancast.")) {
        lines.add("option " + option.name + " default=" + option.value);
        for (String choice : option.choices == null ? new String[0] : option.choices) {
          lines.add("option " + option.name + " choice=" + choice);
        }
      }
    }
    Main.commandLine(Map.of()).getSubcommands().forEach((name, it) -> addCommand(name, it, lines));
    return lines.stream()
        .map(line -> line.replaceAll("java\\.(lang|util|sql)\\.|dev\\.plancast\\.", ""))
        .collect(Collectors.toCollection(TreeSet::new));
  }

  private static void addType(Class<?> type, Set<String> lines) {
    String name = type.getName();
    lines.add((type.isInterface() ? "interface " : "class ") + name);
    supertypes(type).forEach(parent -> lines.add("subtype " + name + " of " + parent.getName()));
    if (!Modifier.isFinal(type.getModifiers()) && !type.isSealed() && !type.isEnum()) {
      lines.add("extensible " + name);
    }
    for (var field : type.getFields()) {
      if (isOurs(field)) {
        lines.add("field " + name + "." + field.getName() + " " + field.getType().getName());
      }
    }
    for (var constructor : type.getConstructors()) {
      lines.add("constructor " + name + signature(constructor));
    }
    for (Method method : type.getMethods()) {
      if (isOurs(method) && !method.isSynthetic()) {
        String call = name + "." + method.getName() + signature(method);
        String kind = Modifier.isStatic(method.getModifiers()) ? "static " : "method ";
        lines.add(kind + call + " " + method.getGenericReturnType().getTypeName());
        if (Modifier.isAbstract(method.getModifiers())) {
          lines.add(MUST_IMPLEMENT + call);
        }
      }
    }
  }

  private static Stream<Class<?>> supertypes(Class<?> type) {
    return Stream.<Class<?>>concat(
            Stream.ofNullable(type.getSuperclass()), Arrays.stream(type.getInterfaces()))
        .flatMap(parent -> Stream.concat(Stream.of(parent), supertypes(parent)))
        .filter(parent -> !parent.getName().matches(".*\\.internal\\..*|java\\.lang\\.Object"));
  }

  private static boolean isOurs(Member member) {
    return member.getDeclaringClass().getName().startsWith("dev.plancast.");
  }

  private static String signature(Executable code) {
    Type[] thrown = code.getGenericExceptionTypes();
    return "("
        + names(code.getGenericParameterTypes())
        + (code.isVarArgs() ? "...)" : ")")
        + (thrown.length == 0 ? "" : " throws " + names(thrown));
  }

  private static String names(Type[] types) {
    return Arrays.stream(types).map(Type::getTypeName).collect(Collectors.joining(", "));
  }

  private static void addCommand(String name, CommandLine command, Set<String> lines) {
    lines.add("command " + name);
    for (var flag : command.getCommandSpec().options()) {
      for (String spelling : List.of(flag.names())) {
        lines.add("flag " + name + " " + spelling + (flag.arity().min() > 0 ? " VALUE" : ""));
      }
    }
    command
        .getCommandSpec()
        .positionalParameters()
        .forEach(argument -> lines.add("argument " + name + " " + argument.index().min()));
  }
}
