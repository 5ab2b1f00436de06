carillon_add_plugin(gr_kerr gr_kerr.cpp)
