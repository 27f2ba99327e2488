/* The stored fractions of 0.00 to 0.99. Most amounts end in one of them, and a table spares those
** both Euclid's algorithm and its unpredictable length. */
#ifndef ALGT_CENTS_H
#define ALGT_CENTS_H

#include <stdint.h>

/* X(cents, its bytes left-aligned in two, how many there are) */
/* clang-format off */
#define ALGT_EACH_CENT(X) \
  X( 0, 0x0000, 0) X( 1, 0x02E0, 2) X( 2, 0x05C0, 2) X( 3, 0x07D4, 2) X( 4, 0x0B80, 2) \
  X( 5, 0x0E00, 2) X( 6, 0x0FA0, 2) X( 7, 0x1360, 2) X( 8, 0x1700, 2) X( 9, 0x19C4, 2) \
  X(10, 0x1C00, 1) X(11, 0x1DCC, 2) X(12, 0x1F40, 2) X(13, 0x21E0, 2) X(14, 0x26C0, 2) \
  X(15, 0x2A00, 1) X(16, 0x2E00, 2) X(17, 0x3090, 2) X(18, 0x3380, 2) X(19, 0x35E0, 2) \
  X(20, 0x3800, 1) X(21, 0x3964, 2) X(22, 0x3B90, 2) X(23, 0x3CEC, 2) X(24, 0x3E80, 2) \
  X(25, 0x4000, 1) X(26, 0x4340, 2) X(27, 0x4730, 2) X(28, 0x4D00, 1) X(29, 0x50F4, 2) \
  X(30, 0x5400, 1) X(31, 0x5874, 2) X(32, 0x5C00, 2) X(33, 0x5F04, 2) X(34, 0x6100, 2) \
  X(35, 0x6300, 2) X(36, 0x6500, 2) X(37, 0x6734, 2) X(38, 0x69C0, 2) X(39, 0x6D70, 2) \
  X(40, 0x7000, 1) X(41, 0x7130, 2) X(42, 0x72C0, 2) X(43, 0x7450, 2) X(44, 0x7700, 2) \
  X(45, 0x7880, 2) X(46, 0x79D0, 2) X(47, 0x7BE4, 2) X(48, 0x7D00, 2) X(49, 0x7E88, 2) \
  X(50, 0x8000, 1) X(51, 0x82F0, 2) X(52, 0x8600, 2) X(53, 0x8838, 2) X(54, 0x8C60, 2) \
  X(55, 0x8F00, 2) X(56, 0x9200, 1) X(57, 0x9760, 2) X(58, 0x9A80, 2) X(59, 0x9DA0, 2) \
  X(60, 0xA000, 1) X(61, 0xA520, 2) X(62, 0xAC80, 2) X(63, 0xB198, 2) X(64, 0xB600, 1) \
  X(65, 0xBA00, 1) X(66, 0xBE00, 2) X(67, 0xC07E, 2) X(68, 0xC200, 2) X(69, 0xC3C6, 2) \
  X(70, 0xC600, 1) X(71, 0xC786, 2) X(72, 0xC980, 2) X(73, 0xCC68, 2) X(74, 0xCE60, 2) \
  X(75, 0xD000, 1) X(76, 0xD300, 2) X(77, 0xD628, 2) X(78, 0xD8E0, 2) X(79, 0xDD38, 2) \
  X(80, 0xE000, 1) X(81, 0xE110, 2) X(82, 0xE240, 2) X(83, 0xE3B8, 2) X(84, 0xE500, 2) \
  X(85, 0xE700, 2) X(86, 0xE8A0, 2) X(87, 0xEB10, 2) X(88, 0xED80, 2) X(89, 0xF01A, 2) \
  X(90, 0xF100, 1) X(91, 0xF21E, 2) X(92, 0xF380, 2) X(93, 0xF550, 2) X(94, 0xF7C0, 2) \
  X(95, 0xF8C0, 2) X(96, 0xFA00, 2) X(97, 0xFC06, 2) X(98, 0xFD10, 2) X(99, 0xFE8C, 2)
/* clang-format on */

/* The bytes on top, and their count below. */
#define ALGT_CENT_KEY(bytes, size) ((uint32_t)(bytes) << 16 | (size))

extern const uint32_t algt_cent_keys[100];

#endif
