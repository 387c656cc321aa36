#include "textflag.h"

TEXT ·fetch(SB), NOSPLIT, $0-16
	MOVD addresses+0(FP), R1
	MOVD count+8(FP), R2

next:
	MOVD.P 8(R1), R0
	PRFM   (R0), PLDL1KEEP
	SUB    $1, R2
	CBNZ   R2, next
	RET
