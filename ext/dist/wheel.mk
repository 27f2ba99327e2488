# $(call BUILD_WHEEL,EXTENSION,FOLDER[,PLATFORM_TAG[,LICENCE_FOLDER]]) packs a binary that is
# already built. It uses the system's Hatchling, or else lets pip fetch one.

BUILD_WHEEL = cd ext/dist && export PYTHONDONTWRITEBYTECODE=1 ALGT_EXTENSION='$(abspath $(1))' \
  ALGT_PLATFORM='$(strip $(3))' ALGT_LICENSES='$(abspath $(4))' && \
  if $(WHEEL_PYTHON) -c 'import hatchling' 2>/dev/null; \
  then $(WHEEL_PYTHON) -m hatchling build -t wheel -d '$(abspath $(2))'; \
  else $(WHEEL_PYTHON) -m pip wheel -q --no-deps -w '$(abspath $(2))' .; fi

WHEEL_PYTHON = $(if $(findstring /,$(PYTHON)),$(abspath $(PYTHON)),$(PYTHON))
