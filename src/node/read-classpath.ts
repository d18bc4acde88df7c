import { type Classpath, OpenClasspath } from "../classpath/classpath.js";
import { type ClasspathOptions, openClassLoader } from "./class-files.js";

/**
 * Gives definitions for the classes of a classpath, such as `"app.jar:lib/*"`, or an array of its parts: jars, wars,
 * Spring Boot jars, folders and class files. A class file is read when its class is needed, and none of its code is run.
 */
export function readClasspath(classpath: string | readonly string[], options: ClasspathOptions = {}): Classpath {
  return new OpenClasspath(openClassLoader(classpath, options));
}
