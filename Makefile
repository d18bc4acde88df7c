.PHONY: demo test lint build fixtures fuzz bench

JAVA_BIN := $(if $(JAVA_HOME),$(JAVA_HOME)/bin/)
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

# Needs JDK 17, whose bytes the fixtures are.
fixtures:
	$(JAVA_BIN)javac -version 2>&1 | grep -q '^javac 17' || { echo "Set JAVA_HOME to a JDK 17." >&2; exit 1; }
	rm -rf build/fixtures
	$(JAVA_BIN)javac -encoding UTF-8 -sourcepath java-fixtures -d build/fixtures java-fixtures/Fixtures.java
	rm -f fixtures/*.ser fixtures/*.bin
	$(JAVA_BIN)java -cp build/fixtures Fixtures fixtures

fuzz: $(INSTALLED)
	npx esbuild test/fuzz/run.ts --bundle --platform=node --format=esm --packages=external --outfile=build/fuzz/run.js --log-level=warning
	node build/fuzz/run.js $(INPUTS)

bench: build
	npm ci --prefix bench --ignore-scripts
	node bench/run.js $(ONLY)
