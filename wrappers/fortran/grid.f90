  ! Grids and their options

  ! @generate set grid_options stat

  ! @generate procedures grid_options

  !> The [ni, nj] that these options would give.
  recursive function suggest(self, backward, stat) result(extent)
    class(dsm_grid_options), intent(in) :: self
    type(dsm_map), intent(in) :: backward
    integer, intent(out), optional :: stat
    integer :: extent(2)
    integer(c_size_t) :: n(2)
    n = 0
    call check(c_dsm_grid_suggest(backward%handle, self%handle, n(1), n(2)), stat)
    extent = int(n)
  end function

  recursive subroutine grid_options_free(self)
    class(dsm_grid_options), intent(inout) :: self
    call c_dsm_grid_options_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  recursive subroutine grid_build(self, backward, options, stat)
    class(dsm_grid), intent(inout) :: self
    type(dsm_map), intent(in) :: backward
    type(dsm_grid_options), intent(in), optional :: options
    integer, intent(out), optional :: stat
    type(c_ptr) :: choices
    choices = c_null_ptr
    if (present(options)) choices = options%handle
    call self%free()
    call check(c_dsm_grid_new(backward%handle, choices, self%handle), stat)
  end subroutine

  !> Makes `copy` one of the O-grids that wrap the further boundaries of a fitted grid.
  recursive subroutine grid_collar(self, collar, copy, stat)
    class(dsm_grid), intent(in) :: self
    integer, intent(in) :: collar
    type(dsm_grid), intent(inout) :: copy
    integer, intent(out), optional :: stat
    call copy%free()
    call check(c_dsm_grid_collar(self%handle, int(collar, c_size_t), copy%handle), stat)
  end subroutine

  recursive subroutine grid_free(self)
    class(dsm_grid), intent(inout) :: self
    call c_dsm_grid_free(self%handle)
    self%handle = c_null_ptr
  end subroutine

  recursive function grid_size(self, stat) result(extent)
    class(dsm_grid), intent(in) :: self
    integer, intent(out), optional :: stat
    integer :: extent(2)
    integer(c_size_t) :: n(2)
    n = 0
    call check(c_dsm_grid_size(self%handle, n(1), n(2)), stat)
    extent = int(n)
  end function

  !> Allocates z(ni, nj).
  recursive subroutine grid_nodes(self, z, side, stat)
    class(dsm_grid), intent(in) :: self
    complex(dp), allocatable, target, intent(out) :: z(:, :)
    integer, intent(in), optional :: side
    integer, intent(out), optional :: stat
    integer :: extent(2)
    integer(c_size_t) :: n
    extent = self%size(stat)
    allocate (z(extent(1), extent(2)))
    n = size(z)
    if (n > 0) call check(c_dsm_grid_nodes(self%handle, or_else(side, DSM_SIDE_LOW), c_loc(z), n, n), stat)
  end subroutine

  !> Allocates z_u(ni, nj) and z_v(ni, nj).
  recursive subroutine grid_metrics(self, z_u, z_v, side, stat)
    class(dsm_grid), intent(in) :: self
    complex(dp), allocatable, target, intent(out) :: z_u(:, :), z_v(:, :)
    integer, intent(in), optional :: side
    integer, intent(out), optional :: stat
    integer :: extent(2)
    integer(c_size_t) :: n
    extent = self%size(stat)
    allocate (z_u(extent(1), extent(2)), z_v(extent(1), extent(2)))
    n = size(z_u)
    if (n == 0) return
    call check(c_dsm_grid_metrics(self%handle, or_else(side, DSM_SIDE_LOW), c_loc(z_u), c_loc(z_v), n, n), stat)
  end subroutine

  !> Allocates inside(ni - 1, nj - 1).
  recursive subroutine grid_mask(self, inside, stat)
    class(dsm_grid), intent(in) :: self
    logical, allocatable, intent(out) :: inside(:, :)
    integer, intent(out), optional :: stat
    integer(c_int32_t), allocatable, target :: flags(:, :)
    integer :: extent(2)
    integer(c_size_t) :: n
    extent = self%size(stat) - 1
    allocate (flags(extent(1), extent(2)))
    n = size(flags)
    if (n > 0) call check(c_dsm_grid_mask(self%handle, c_loc(flags), n, n), stat)
    inside = flags /= 0
  end subroutine

  ! @generate procedures grid
