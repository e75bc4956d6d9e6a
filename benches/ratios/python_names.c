/* bchlib is a Python extension around Linux's lib/bch. Only its C is called, but the loader must
 * find these objects of the interpreter first. */
void *PyExc_IndexError, *PyExc_MemoryError, *PyExc_RuntimeError, *PyExc_TypeError, *PyExc_ValueError;
void *PyType_GenericNew, *_Py_NoneStruct;
