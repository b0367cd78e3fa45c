"""
    OutlineFile(path; feature = nothing)

What an outline file holds. `feature` picks one of GeoJSON or G-EQDSK, by name or by place, as in `"#0"`.
"""
mutable struct OutlineFile <: Handle{C.dsm_file}
    pointer::Ptr{C.dsm_file}
    "The file's bytes, or nothing if it could be read only once, and the feature; or, for banks, the bytes of any other file."
    source::Tuple{Union{Vector{UInt8},Nothing},Union{String,Vector{Vector{UInt8}},Nothing}}
    recipe::Any
    claim::Claim

    OutlineFile(made::Ptr{C.dsm_file}, source::Tuple, steps::Vector) = owned(new(made, source, steps), C.dsm_file_free)
end

function OutlineFile(path::AbstractString; feature::Union{AbstractString,Nothing} = nothing)
    file = OutlineFile(construct(C.dsm_file, C.dsm_file_read, path, or_null(feature)), (nothing, nothing), Any[])
    file.source = (isfile(path) ? read(path) : nothing, feature === nothing ? nothing : String(feature))
    return weigh(file, point_count(file) * sizeof(ComplexF64))
end

"""
    read_banks(path, other = nothing)

An [`OutlineFile`](@ref) of the channel between two open lines, one in each file or both in the first. Their ends are its corners.
"""
function read_banks(path::AbstractString, other::Union{AbstractString,Nothing} = nothing)
    file = OutlineFile(construct(C.dsm_file, C.dsm_file_read_banks, path, or_null(other)), (nothing, nothing), Any[])
    others = other === nothing ? String[] : [other]
    if isfile(path) && all(isfile, others)
        file.source = (read(path), Vector{UInt8}[read(each) for each in others])
    end
    return weigh(file, point_count(file) * sizeof(ComplexF64))
end

point_count(file::OutlineFile) = sum(Int[length(points(file, k - 1)) for k in 1:boundary_count(file)])

"A copy that changes on its own."
function Base.copy(file::OutlineFile)
    made = OutlineFile(construct(C.dsm_file, C.dsm_file_copy, file), file.source, copy(file.recipe))
    return weigh(made, file.claim.bytes)
end

"""
    project(origin, degrees)

Turns longitudes (real parts) and latitudes (imaginary parts) into metres east and north of `origin`, conformally.
"""
function project(origin::Number, degrees::AbstractArray{<:Number})
    metres = Array{ComplexF64}(undef, size(degrees))
    check(C.dsm_project(boxed(origin), dense(degrees), metres, length(metres)))
    return metres
end

"""
    unproject(origin, metres)

The inverse of [`project`](@ref).
"""
function unproject(origin::Number, metres::AbstractArray{<:Number})
    degrees = Array{ComplexF64}(undef, size(metres))
    check(C.dsm_unproject(boxed(origin), dense(metres), degrees, length(degrees)))
    return degrees
end
