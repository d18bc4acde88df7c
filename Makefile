.PHONY: demo test lint build fixtures jdk-table fuzz bench

JAVA_BIN := $(if $(JAVA_HOME),$(JAVA_HOME)/bin/)
LIBRARIES := java-fixtures/libraries
INSTALLED := node_modules/.package-lock.json

demo: build
	node dist/cli/javaser.cjs fixtures/session.ser

test: build
	npm test

lint: $(INSTALLED)
	npm run lint
	npm run typecheck

build: $(INSTALLED)
	npm run build

$(INSTALLED): package-lock.json
	npm ci --ignore-scripts

# Needs JDK 17, whose bytes the fixtures are, and the libraries' jars, which .ci/install installs.
fixtures:
	$(JAVA_BIN)javac -version 2>&1 | grep -q '^javac 17' || { echo "Set JAVA_HOME to a JDK 17." >&2; exit 1; }
	rm -rf build/fixtures
	$(JAVA_BIN)javac -encoding UTF-8 -sourcepath java-fixtures -d build/fixtures java-fixtures/Fixtures.java
	rm -rf fixtures/*.ser fixtures/samples
	$(JAVA_BIN)java -cp build/fixtures Fixtures fixtures
	for program in $(LIBRARIES) $(LIBRARIES)/scala-2.13 $(LIBRARIES)/newer; do \
	  jars=$$(paste -sd: $$program/jars.txt) classes=build/fixtures/$$(basename $$program); \
	  $(JAVA_BIN)javac -encoding UTF-8 -proc:none -nowarn -cp $$jars -sourcepath $(LIBRARIES):java-fixtures -d $$classes $$program/LibraryFixtures.java && \
	  $(JAVA_BIN)java -Xss16m -cp $$classes:$$jars LibraryFixtures write fixtures/libraries || exit 1; \
	done
	$(JAVA_BIN)javac -d build/fixtures/app $(addprefix java-fixtures/com/acme/,Order.java Role.java User.java)
	$(JAVA_BIN)javac -d build/fixtures/app-2 java-fixtures/com/acme/Order.java java-fixtures/com/acme/Role.java java-fixtures/next-version/com/acme/User.java
	for name in app app-2; do $(JAVA_BIN)jar --create --no-manifest --date 2025-01-01T00:00:00Z --file fixtures/$$name.jar -C build/fixtures/$$name .; done

# Needs JDK 17, and the other JDKs that .ci/install installs.
jdk-table:
	build/jdks/25/bin/java java-fixtures/JdkTypes.java > src/classpath/jdk/generated-table.ts
	$(JAVA_BIN)javac --release 8 -d build/jdk-table java-fixtures/JdkReleases.java
	$(JAVA_BIN)java -cp build/jdk-table JdkReleases build/jdks/8/bin/java build/jdks/11/bin/java $(JAVA_BIN)java \
	  build/jdks/21/bin/java build/jdks/25/bin/java > src/classpath/jdk/generated-releases.ts

fuzz: $(INSTALLED)
	npx esbuild test/fuzz/run.ts --bundle --platform=node --format=esm --packages=external --outfile=build/fuzz/run.js --log-level=warning
	node build/fuzz/run.js $(INPUTS)

bench: build
	npm ci --prefix bench --ignore-scripts
	node bench/run.js $(ONLY)
