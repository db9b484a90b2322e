# SPDX-License-Identifier: GPL-2.0
# shellcheck shell=bash
#
# Completion for cmlctl. It asks cmlctl for the words, so it never goes stale.

# Prints the first word of each row below the heading $1 of a --help on standard input.
_cmlctl_rows()
{
	sed -n "/^$1:/,/^\$/s/^  \([a-z][a-z0-9-]*\).*/\1/p"
}

_cmlctl_ask()
{
	"$program" ${device:+-d "$device"} "$@" 2>/dev/null
}

_cmlctl_sets()
{
	_cmlctl_ask sets | sed -n 's/^\([a-z0-9-]*\),.*/\1/p'
}

_cmlctl_takes_argument()
{
	[[ $1 = -[dn] ]] || _cmlctl_ask ${operands[0]:+"${operands[0]}"} --help |
		grep -qE -- "^  (-., )?${1//[^a-z0-9-]/} [A-Z]"
}

# Prints the names of the settings, or the values of the setting $1 if they are words.
_cmlctl_settings()
{
	if [ -z "$1" ]; then
		_cmlctl_ask get | cut -d= -f1
	else
		_cmlctl_ask get --json "$1" | sed -n 's/.*"choices":"\([a-z, +-]*\)".*/\1/p' |
			sed 's/,/ /g; s/ or / /g'
	fi
}

# Prints the words that may follow the option $1, or fails if a file's name does.
_cmlctl_arguments()
{
	case $1 in
	--tx | --selcall-device) "$program" list 2>/dev/null ;;
	--config | --state-file) return 1 ;;
	-d | --device)	"$program" list 2>/dev/null; compgen -G '/dev/spidev*' || true ;;
	--selcall)	_cmlctl_sets ;;
	--dcd)		echo carrier squelch ;;
	--polarity)	echo check normal inverted auto ;;
	--sender)	echo controller unit ;;
	--sync)		echo SYNC SYNT ;;
	--squelch)	echo auto carrier tone carrier-tone audio ;;
	--exec | --file | --gpiochip | --names | --talkgroups | --pages | --*-pty | --mqtt-ca | --*-file) return 1 ;;
	esac
}

# Prints the words that may be the next operand, or fails if a file's name is.
_cmlctl_operands()
{
	case ${#operands[@]}:${operands[*]} in
	0: | 1:help)		_cmlctl_ask --help | _cmlctl_rows Commands ;;
	1:send)			_cmlctl_ask send --help | _cmlctl_rows Kinds ;;
	'2:send p25')		echo call tsbk ;;
	'2:send selcall' | *:sets*) _cmlctl_sets ;;
	*:get*)			_cmlctl_settings '' ;;
	*[13579]:set*)		_cmlctl_settings '' ;;
	*:set*)			_cmlctl_settings "${operands[-1]}" ;;
	1:check)		echo fx828 fx803 cmx823 fx429a cmx880 mx828 fx818 mx818 mx803a mx429a fx429 ;;
	1:repeater)		echo enable disable status ;;
	1:regs)			_cmlctl_ask regs | cut -d= -f1 ;;
	1:save | 1:load | 1:svxlink) return 1 ;;
	esac
	return 0
}

_cmlctl()
{
	local program=$1 current=${COMP_WORDS[COMP_CWORD]} device='' option='' operands=()
	local i word words

	# Bash makes three words of NAME=VALUE, which means the same as NAME VALUE.
	[ "$current" != = ] || current=
	for ((i = 1; i < COMP_CWORD; i++)); do
		word=${COMP_WORDS[i]}
		if [ "$word" = = ]; then
			continue
		elif [ -n "$option" ]; then
			[[ $option != -d && $option != --device ]] || device=$word
			option=
		elif [[ $word != -[a-zA-Z-]* ]]; then
			operands+=("$word")
		elif [ "${COMP_WORDS[i + 1]}" = = ] || _cmlctl_takes_argument "$word"; then
			option=$word
		fi
	done

	COMPREPLY=()
	if [ -n "$option" ]; then
		words=$(_cmlctl_arguments "$option")
	elif [[ $current = -* ]]; then
		words=$(_cmlctl_ask ${operands[0]:+"${operands[0]}"} --help |
			sed -nE 's/^  (-., )?(--[a-z0-9-]+).*/\2/p')
	else
		words=$(_cmlctl_operands)
	fi || {
		compopt -o default 2>/dev/null
		return 0
	}

	# Not compgen -W, which would expand a label as if it had been typed.
	read -rd '' -a words <<<"$words"
	for word in "${words[@]}"; do
		[[ $word != "$current"* ]] || COMPREPLY+=("$word")
	done
}

complete -F _cmlctl cmlctl
