// SPDX-License-Identifier: GPL-3.0-or-later
#pragma once

/// Compiles a loop twice, and picks by the processor. Neither version fuses or reorders
/// arithmetic, so both give the same bits. The thread sanitizer cannot start a program
/// that has such functions.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__)
#define EPICAST_VECTORIZED __attribute__((target_clones("avx2", "default")))
#else
#define EPICAST_VECTORIZED
#endif
