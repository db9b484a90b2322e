// SPDX-License-Identifier: GPL-2.0
/* An SVG of the streams' overheads: the share of words that took longer than each time. */

#include <math.h>
#include <stdio.h>

#include "bench.h"

#define PANEL_WIDTH	170
#define PANEL_HEIGHT	180
#define PANEL_GAP	20
#define LEFT		75
#define TOP		50
#define BOTTOM		45
#define MIN_US		4
#define OCTAVES		5
#define DECADES		6
#define DRIVER_COLOUR	"#0072b2"
#define SPIDEV_COLOUR	"#d55e00"

static double x_of(double ns)
{
	return PANEL_WIDTH * fmin(fmax(log2(ns / US / MIN_US) / OCTAVES, 0), 1);
}

static double y_of(double share)
{
	return share > 0 ? PANEL_HEIGHT * fmin(-log10(share) / DECADES, 1) : PANEL_HEIGHT;
}

/* It ends at the slowest word, so a shorter run does not reach as far down. */
static void draw_curve(FILE *svg, const struct distribution *times, const char *colour)
{
	int64_t slower = times->count;

	fprintf(svg, "<path stroke=\"%s\" stroke-width=\"2\" fill=\"none\" d=\"M0 0", colour);
	for (size_t i = 0; i < times->num_bins; i++) {
		slower -= times->bins[i].count;
		fprintf(svg, "H%.0f", x_of(times->bins[i].ns));
		if (slower)
			fprintf(svg, "V%.0f", fabs(y_of((double)slower / times->count)));
	}
	fputs("\"/>\n", svg);
}

static void draw_panel(FILE *svg, const struct run *run, size_t index)
{
	fprintf(svg, "<g transform=\"translate(%zu %d)\">\n<text x=\"%d\" y=\"-8\">%s</text>\n",
		LEFT + index * (PANEL_WIDTH + PANEL_GAP), TOP, PANEL_WIDTH / 2, run->of->name);

	fputs("<path stroke=\"#ddd\" d=\"", svg);
	for (int i = 0; i <= OCTAVES; i++)
		fprintf(svg, "M%d 0v%d", i * PANEL_WIDTH / OCTAVES, PANEL_HEIGHT);
	for (int i = 0; i <= DECADES; i++)
		fprintf(svg, "M0 %dh%d", i * PANEL_HEIGHT / DECADES, PANEL_WIDTH);
	fputs("\"/>\n", svg);

	for (int i = 0; i < OCTAVES; i++)
		fprintf(svg, "<text x=\"%d\" y=\"%d\">%d</text>\n", i * PANEL_WIDTH / OCTAVES,
			PANEL_HEIGHT + 15, MIN_US << i);
	for (int i = 0; !index && i <= DECADES; i++)
		fprintf(svg, "<text x=\"-6\" y=\"%d\" text-anchor=\"end\">1 in %.0f%s</text>\n",
			i * PANEL_HEIGHT / DECADES + 4, pow(10, i % 3),
			i < 3 ? "" : i < 6 ? "k" : "M");

	draw_curve(svg, &run->spidev.overhead, SPIDEV_COLOUR);
	draw_curve(svg, &run->driver.overhead, DRIVER_COLOUR);
	fputs("</g>\n", svg);
}

void plot(const char *path, struct run *const *runs, size_t count)
{
	size_t width = LEFT + (count < 2 ? 2 : count) * (PANEL_WIDTH + PANEL_GAP);
	int height = TOP + PANEL_HEIGHT + BOTTOM;
	FILE *svg = fopen(path, "w");

	if (!svg)
		err(EXIT_FAILURE, "cannot write %s", path);

	fprintf(svg, "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%zu\" height=\"%d\"\n",
		width, height);
	fputs(" font-family=\"sans-serif\" font-size=\"12\" text-anchor=\"middle\">\n", svg);
	fputs("<rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n", svg);
	fprintf(svg, "<text x=\"%zu\" y=\"18\">Words with more overhead than this, under load: ",
		width / 2);
	fputs("<tspan fill=\"" DRIVER_COLOUR "\">driver</tspan> and ", svg);
	fputs("<tspan fill=\"" SPIDEV_COLOUR "\">spidev</tspan></text>\n", svg);
	fprintf(svg, "<text x=\"%zu\" y=\"%d\">microseconds, emulated, %s kernel</text>\n",
		width / 2, height - 8, on_rt_kernel() ? "RT" : "stock");
	for (size_t i = 0; i < count; i++)
		draw_panel(svg, runs[i], i);
	fputs("</svg>\n", svg);
	check_call(fclose(svg), "write the SVG");
}
