/// The size, spacing and extent of a grid. Each setter returns the options, so calls may be chained.
class GridOptions {
  public:
    GridOptions() : handle_(detail::make(dsm_grid_options_free, dsm_grid_options_new)) {}

    // @generate members grid_options

    const dsm_grid_options *get() const noexcept { return handle_.get(); }

  private:
    detail::Owned<dsm_grid_options> handle_;
};

/// A grid, with node (i, j) at item i + j*ni. It never changes, so copies share it and so may threads.
class Grid {
  public:
    explicit Grid(const Map &backward, const GridOptions &options = {})
        : handle_(detail::make(dsm_grid_free, dsm_grid_new, backward.get(), options.get())) {}

    // @generate members grid

    static Size suggest(const Map &backward, const GridOptions &options = {}) {
        Size found{};
        detail::call(dsm_grid_suggest, backward.get(), options.get(), &found.ni, &found.nj);
        return found;
    }

    /// A copy of one of the O-grids that wrap the further boundaries of a fitted grid.
    Grid collar(std::size_t index) const { return Grid(*this, index); }

    const dsm_grid *get() const noexcept { return handle_.get(); }

  private:
    Grid(const Grid &whole, std::size_t index)
        : handle_(detail::make(dsm_grid_free, dsm_grid_collar, whole.get(), index)) {}

    std::shared_ptr<dsm_grid> handle_;
};
