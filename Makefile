# Missing R packages, and aftershock itself, are installed into .lib/, so no
# target needs root.
LIB := $(CURDIR)/.lib
export R_LIBS := $(LIB)$(if $(R_LIBS),:$(R_LIBS))
C_FILES := $(wildcard src/*.c src/*.h)

.PHONY: demo test install bench validate sanitize coverage docs lint strict \
  check fresh-docs data figure clean

demo: install
	@Rscript tools/demo.R demo-output

test: install
	@Rscript tools/install-deps.R test
	@Rscript tools/test.R $(if $(FILTER),"$(FILTER)")

install:
	@mkdir -p "$(LIB)" .build
	@Rscript tools/install-deps.R run
	@echo "Building aftershock"
	@R CMD INSTALL --preclean --clean --library="$(LIB)" . \
	  > .build/install.log 2>&1 || { cat .build/install.log; exit 1; }

bench: install
	@Rscript tools/install-deps.R bench
	@for script in inst/bench/bench-$(FILTER)*.R; do \
	  Rscript $$script || exit 1; done

validate: install
	@for script in inst/validation/study-$(FILTER)*.R; do \
	  Rscript $$script || exit 1; done

sanitize: install
	@Rscript tools/install-deps.R test
	@tools/sanitize.sh $(if $(FILTER),"$(FILTER)")

coverage: install
	@Rscript tools/install-deps.R coverage
	@Rscript tools/coverage.R

docs:
	@mkdir -p "$(LIB)"
	@Rscript tools/install-deps.R develop
	@Rscript -e 'pkgbuild::compile_dll(quiet = TRUE); roxygen2::roxygenise()'

# Fails when man/ or NAMESPACE differs from what roxygen2 writes.
fresh-docs:
	@rm -rf .build/docs && mkdir -p .build/docs
	@cp -R DESCRIPTION NAMESPACE R data inst man src .build/docs
	@rm .build/docs/man/*.Rd
	@Rscript -e 'roxygen2::roxygenise(".build/docs")' > .build/docs.log 2>&1 \
	  || { cat .build/docs.log; exit 1; }
	@diff -r man .build/docs/man && diff NAMESPACE .build/docs/NAMESPACE \
	  || { echo "man/ or NAMESPACE is stale: run make docs"; exit 1; }

lint: install
	@Rscript tools/install-deps.R develop
	Rscript tools/lint.R
	clang-format --dry-run --Werror $(C_FILES)
	cppcheck --quiet --error-exitcode=1 --std=c99 --inline-suppr \
	  --enable=warning,style,performance,portability src

strict:
	@for file in src/*.c; do \
	  $$(R CMD config CC) -std=c99 -O2 -Wall -Wextra -pedantic -Werror \
	    -Wstrict-prototypes -Wmissing-prototypes -Wshadow -fopenmp \
	    $$(R CMD config --cppflags | sed 's/-I/-isystem /g') \
	    -c $$file -o /dev/null || exit 1; done
	@echo "The C code compiles without a warning"

check:
	@mkdir -p "$(LIB)"
	@Rscript tools/install-deps.R check
	@rm -rf .build/check && mkdir -p .build/check
	cd .build/check && R CMD build "$(CURDIR)" \
	  && R CMD check --no-manual $(FLAGS) aftershock_*.tar.gz
	@! grep -E '^Status:.*(WARNING|ERROR)' \
	  .build/check/aftershock.Rcheck/00check.log

# Compiles for Windows and arm64, and runs the numerical tests under qemu.
.PHONY: cross
cross: install
	@tools/cross.sh $(if $(FILTER),"$(FILTER)")

figure: demo
	cp demo-output/miyagi.png man/figures/overview.png

data: install
	@for script in data-raw/build-*.R; do Rscript $$script || exit 1; done

clean:
	rm -rf .lib .build demo-output src/*.o src/*.so
