import java.io.*;
import java.lang.reflect.*;
import java.nio.charset.StandardCharsets;

/**
 * Runs ACE or Choco on one command line after another, so that the tests start Java once.
 *
 * A request is a line of tab-separated fields: the file for the output, the solver, and its
 * arguments. The reply is a line with the exit status that the solver's own process would have.
 */
public class Resident {
    private static final String CHOCO = "org.chocosolver.parser.xcsp.ChocoXCSP";
    private static OutputStream log = OutputStream.nullOutputStream();
    private static Object aceClasses;

    public static void main(String[] ignored) throws IOException, ReflectiveOperationException {
        PrintStream replies = System.out;
        // The solvers keep the streams that they first see, so these stay and their target changes.
        PrintStream toLog = new PrintStream(new OutputStream() {
            public void write(int b) throws IOException { log.write(b); }
            public void write(byte[] b, int from, int n) throws IOException { log.write(b, from, n); }
        }, false, StandardCharsets.UTF_8);
        System.setOut(toLog);
        System.setErr(toLog);

        BufferedReader requests = new BufferedReader(new InputStreamReader(System.in, StandardCharsets.UTF_8));
        for (String line; (line = requests.readLine()) != null; ) {
            String[] fields = line.split("\t");
            String[] arguments = java.util.Arrays.copyOfRange(fields, 2, fields.length);
            int status = 0;
            log = new BufferedOutputStream(new FileOutputStream(fields[0]));
            try {
                if (fields[1].equals("ace")) ace(arguments);
                else Class.forName(CHOCO).getMethod("main", String[].class).invoke(null, (Object) arguments);
            } catch (Throwable error) {
                error.printStackTrace();
                status = 1;
            }
            dropShutdownHooks();
            log.close();
            log = OutputStream.nullOutputStream();
            replies.println(status);
            replies.flush();
        }
    }

    /** Each run leaves a hook that holds its whole model. Needs --add-opens for java.lang. */
    private static void dropShutdownHooks() throws ReflectiveOperationException {
        Field hooks = Class.forName("java.lang.ApplicationShutdownHooks").getDeclaredField("hooks");
        hooks.setAccessible(true);
        ((java.util.Map<?, ?>) hooks.get(null)).clear();
    }

    private static void ace(String[] arguments) throws ReflectiveOperationException {
        dashboard.Input.loadArguments(arguments);
        // A new Head scans the class path for ACE's classes, which is most of a tiny run: do it once.
        String path = System.getProperty("java.class.path");
        if (aceClasses != null) System.setProperty("java.class.path", "none");
        main.Head head = new main.Head();
        System.setProperty("java.class.path", path);
        if (aceClasses == null) aceClasses = head.availableClasses;
        head.availableClasses = (main.Head.AvailableClasses) aceClasses;
        Method solve = main.Head.class.getDeclaredMethod("solveInstance", int.class);
        solve.setAccessible(true);
        head.stopwatch.start();
        solve.invoke(head, 0);
    }
}
