# Stops make before it gives the shell a path that the shell would take for another one.
#
# The recipes name files relative to the checkout, so its own path may have any characters. The
# exceptions are the goals that run pg_regress or npm's compiler, which quote that path badly.

OPEN := (
CLOSE := )
QUOTING_CHARACTERS := ' " ` \ $$
SHELL_CHARACTERS := $(QUOTING_CHARACTERS) $(OPEN) $(CLOSE) & ; | < > * ? [ { \#

# Returns those of the characters in $(2) that the text $(1) has.
CHARACTERS_IN = $(strip $(foreach character,$(2),$(findstring $(character),$(1))))

# Returns a variable's value. make silently expands a stray $, as in a$b, so a $ is put in front
# if the variable's text had one.
AS_TYPED = $(findstring $$,$(subst $${,,$(subst $$$(OPEN),,$(value $(1)))))$($(1))

# Stops if the path $(2), which the message calls $(1), has any of the characters in $(3).
REFUSE = $(if $(call CHARACTERS_IN,$(2),$(3)),$(error $(1) has the character \
	$(firstword $(call CHARACTERS_IN,$(2),$(3))) in it, which cannot be passed on safely. Use another directory))

ifeq ($(strip $(BUILD)),)
$(error BUILD is empty. Name a directory, or leave it unset)
else ifneq ($(words x$(BUILD)x),1)
$(error BUILD has a space in it, which make cannot handle. Use another directory, or a relative path)
endif
$(call REFUSE,BUILD,$(call AS_TYPED,BUILD),$(SHELL_CHARACTERS))
$(foreach name,DESTDIR PREFIX LIBDIR,$(call REFUSE,$(name),$(call AS_TYPED,$(name)),' $$))

ifneq ($(filter installcheck check test test-postgres test-sqlite bench coverage lint,$(MAKECMDGOALS)),)
$(call REFUSE,The path of this checkout,$(CURDIR),$(QUOTING_CHARACTERS))
endif
