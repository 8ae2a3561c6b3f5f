//go:build !purego

#include "textflag.h"

// func scanAssembly(fingerprints *uint16, count int, wanted uint16) int
TEXT ·scanAssembly(SB), NOSPLIT, $0-32
	MOVQ    fingerprints+0(FP), SI
	MOVQ    count+8(FP), CX
	MOVWLZX wanted+16(FP), AX
	MOVD    AX, X0
	PSHUFLW $0, X0, X0
	PSHUFD  $0, X0, X0
	XORQ    BX, BX
	JMP     test

sixteen:
	MOVOU    (SI)(BX*2), X1
	MOVOU    16(SI)(BX*2), X2
	PCMPEQW  X0, X1
	PCMPEQW  X0, X2
	PACKSSWB X2, X1
	PMOVMSKB X1, DX
	TESTL    DX, DX
	JNZ      found
	ADDQ     $16, BX

test:
	CMPQ BX, CX
	JLT  sixteen
	MOVQ $-1, ret+24(FP)
	RET

found:
	BSFL DX, DX
	ADDQ DX, BX
	MOVQ BX, ret+24(FP)
	RET
