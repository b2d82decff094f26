# Figures of the model itself: its tuning and its effects.

path_figure <- function(fit, call) {
  criterion <- fit$settings$criterion
  path <- fit$path
  is_share <- is_tuned_to_fdr(fit)
  path$value <- path[[criterion]] - if (is_share) 0 else path[[criterion]][fit$chosen]
  path$theta <- factor(path$theta)
  has_lines <- anyDuplicated(path$theta) > 0
  has_theta <- !is.null(fit$network)
  is_positive <- all(path$lambda > 0)
  theta_labels <- function(theta) format_number(as.double(theta))
  chosen <- sprintf(
    "Circled: %slambda = %.3g, with %s",
    if (has_theta) sprintf("theta = %.3g, ", fit$theta) else "", fit$lambda,
    count_of(length(fit$effects@x), "effect")
  )
  ggplot2::ggplot(path, ggplot2::aes(.data$lambda, .data$value, colour = .data$theta)) +
    (if (is_share) ggplot2::geom_hline(yintercept = fit$settings$fdr, linetype = "dashed")) +
    (if (has_lines) ggplot2::geom_line()) +
    ggplot2::geom_point(size = 0.7) +
    ggplot2::geom_point(data = path[fit$chosen, ], shape = 1, size = 4, colour = "black") +
    (if (is_positive) ggplot2::scale_x_log10(labels = format_number)) +
    ggplot2::scale_y_continuous(labels = if (is_share) format_percent else format_number) +
    ggplot2::scale_colour_manual(
      values = colours_for(levels(path$theta)), labels = theta_labels,
      guide = if (has_theta) "legend" else "none"
    ) +
    ggplot2::labs(
      title = "Tuning path", subtitle = chosen, x = "lambda", colour = "theta",
      y = if (is_share) "Estimated false share" else paste(toupper(criterion), "above its minimum")
    ) +
    figure_theme()
}

distance_figure <- function(fit, call) {
  pairs <- fit$pairs
  if (is.null(fit$network)) {
    return(empty_figure("The model was fitted without a network, so effects have no distance."))
  }
  if (nrow(pairs) == 0) {
    return(empty_figure("No path leads from a mutation to a measured gene."))
  }
  pairs$share <- pairs$selected / pairs$allowed
  pairs$distance <- distance_label(pairs$distance)
  pairs$label <- paste0(format_count(pairs$selected), " of\n", format_count(pairs$allowed))
  ggplot2::ggplot(pairs, ggplot2::aes(.data$distance, .data$share)) +
    ggplot2::geom_col(fill = figure_colours[["blue"]], width = 0.7) +
    ggplot2::geom_text(ggplot2::aes(label = .data$label), vjust = -0.3, size = 3) +
    ggplot2::scale_y_continuous(
      labels = format_percent, limits = c(0, if (any(pairs$share > 0)) NA else 1),
      expand = ggplot2::expansion(c(0, 0.25))
    ) +
    ggplot2::labs(
      title = "Effects by network distance", y = "Pairs with an effect",
      x = "Steps from the mutated gene to its target"
    ) +
    figure_theme()
}

targets_figure <- function(model, gene, top, call) {
  gene <- figure_gene(model, gene, call)
  effects <- tidy(model)
  has_distances <- !anyNA(effects$distance)
  # Levels from the whole model give a distance the same colour in every figure.
  effects$distance <- distance_label(effects$distance)
  effects <- effects[effects$mutation == gene, ]
  if (nrow(effects) == 0) {
    return(empty_figure(paste(short_label(gene), "has no effects in this model.")))
  }
  shown <- utils::head(effects, top %||% default_top)
  shown$gene <- top_down(shown$gene)
  bars <- if (!has_distances) {
    ggplot2::geom_col(fill = figure_colours[["blue"]], width = 0.7)
  } else {
    list(
      ggplot2::geom_col(ggplot2::aes(fill = .data$distance), width = 0.7),
      ggplot2::scale_fill_viridis_d("Network distance", end = 0.9, drop = FALSE),
      ggplot2::guides(fill = ggplot2::guide_legend(nrow = 1))
    )
  }
  ggplot2::ggplot(shown, ggplot2::aes(.data$estimate, .data$gene)) +
    bars +
    ggplot2::geom_vline(xintercept = 0) +
    ggplot2::scale_y_discrete(labels = short_label) +
    ggplot2::labs(
      title = paste("Targets of", short_label(gene)), y = NULL,
      subtitle = paste0(shown_of(nrow(shown), nrow(effects), "effect"), ", the largest first"),
      x = "Change in expression in an average carrier"
    ) +
    figure_theme()
}
