# Settings that differ between operating systems. Variables that look for a package are expanded
# only in recipes, so that `make deps all` sees what deps has just installed.

SYSTEM := $(shell uname -s)

# The compiler decides whether this is a Windows build, because it may be a cross-compiler. Errors
# are ignored, because deps may not have installed the compiler yet.
TARGET_MACHINE := $(shell $(CC) -dumpmachine 2>/dev/null)
WINDOWS := $(filter %-mingw32 %-windows-gnu,$(TARGET_MACHINE))
MODULE_SUFFIX := $(if $(WINDOWS),dll,$(if $(filter Darwin,$(SYSTEM)),dylib,so))

# Apple's SQLite cannot load extensions, and Homebrew does not put its own on any search path.
BREW_SQLITE := $(if $(filter Darwin,$(SYSTEM)),$(shell brew --prefix sqlite 2>/dev/null))
SQLITE3 ?= $(if $(BREW_SQLITE),$(BREW_SQLITE)/bin/)sqlite3

PKG_CONFIG ?= pkg-config
ASK_PKG_CONFIG = $(if $(BREW_SQLITE),PKG_CONFIG_PATH="$(BREW_SQLITE)/lib/pkgconfig:$$PKG_CONFIG_PATH") \
	$(PKG_CONFIG) 2>/dev/null
GMP_CFLAGS = $(shell $(ASK_PKG_CONFIG) --cflags gmp)
GMP_LIBS = $(shell $(ASK_PKG_CONFIG) --libs gmp || echo -lgmp)
SQLITE_CFLAGS = $(shell $(ASK_PKG_CONFIG) --cflags sqlite3)
SQLITE_LIBS = $(shell $(ASK_PKG_CONFIG) --libs sqlite3 || echo -lsqlite3)

# Only macOS keeps iconv outside its C library.
MODULE_LIBS = $(GMP_LIBS) $(if $(findstring -apple-,$(TARGET_MACHINE)),-liconv)

ifneq ($(WINDOWS),)
# Windows does not look for a DLL's dependencies in the DLL's folder, so they are linked statically.
# MinGW's own printf is selected because it supports %zu. A cross-compiler must not use the
# pkg-config of the machine that it runs on.
MODULE_LIBS = -static $(GMP_LIBS)
PLATFORM_CFLAGS = -D__USE_MINGW_ANSI_STDIO=1
ifeq ($(filter MINGW% MSYS% CYGWIN%,$(SYSTEM)),)
PKG_CONFIG = $(WINDOWS)-pkg-config
endif
else
PLATFORM_CFLAGS = -fPIC -fvisibility=hidden
endif

# In the pip and npm packages, the module must load the GMP in its own directory. On macOS, bundle.sh
# rewrites the library's path after linking, so the linker only has to leave room for that.
ifeq ($(SYSTEM),Darwin)
LOOK_BESIDE = -Wl,-headerpad_max_install_names
else
LOOK_BESIDE = -Wl,-rpath,'$$ORIGIN'
endif

TAR_AS_ROOT = $(if $(findstring GNU,$(shell tar --version)),--owner=0 --group=0,--uid 0 --gid 0)
