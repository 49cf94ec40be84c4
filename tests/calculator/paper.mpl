# Every input line of R. Ablamowicz and B. Fauser, "Mathematics of CLIFFORD - A Maple Package for
# Clifford and Grassmann Algebras" (2002). A line that starts with `#=` is a result as printed there.
# Lines that end in `# added` supply what the paper leaves out.

W=cbasis(3);
#= W = [Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3]

eval(makealiases(3));
# The paper has Maple's own alias I in front.
#= e12, e21, e13, e31, e23, e32, e123, e132, e213, e231, e312, e321

p1:=Id+4.5*ei-alpha*e1we2we3;
#= p1 := Id+4.5*ei-alpha*e123

p2:=-e3we2we1-x0*Id+x12*e2we1+a*ejwei;reorder(p2);
#= p2 := -e321-x0*Id+x12*e21+a*ejwei
#= e123-x0*Id-x12*e12-a*eiwej

wedge(e1,e2),e1 &w e2;wedge(ea,eb,ec),ea &w eb &w ec;p1 &w p2;
#= e12, e12
#= eawebwec, eawebwec
# The paper has e1 for ei, and lacks the other terms with letters.
#= e123-x0*Id-4.500000000*x0*ei+alpha*x0*e123-x12*e12-a*eiwej-4.5*e1we2we3wei-4.5*x12*e1we2wei+a*alpha*e1we2we3weiwej

cmul(e1,e2),&c(e1,e2);cmul(ea,eb,ec);
#= e12+B[1,2]*Id, e12+B[1,2]*Id
#= eawebwec+B[b,c]*ea-B[a,c]*eb+B[a,b]*ec

cmul[K](e1,e2),&c[K](e1,e2);cmul[K](ei,ej,ek);
#= e12+K[1,2]*Id, e12+K[1,2]*Id
#= eiwejwek+K[j,k]*ei-K[i,k]*ej+K[i,j]*ek

B:=matrix(2,2,[1,a,a,1]);
#= B := matrix([[1, a], [a, 1]])

cbas:=cbasis(2);
#= cbas := [Id, e1, e2, e12]

MultTable:=matrix(4,4,(i,j)->cmul(cbas[i],cbas[j]));
#= MultTable := matrix([[Id, e1, e2, e12], [e1, Id, e12+a*Id, e2-a*e1], [e2, -e12+a*Id, Id, a*e2-e1], [e12, a*e1-e2, e1-a*e2, (-1+a^2)*Id]])

wedgetable:=matrix(4,4,(i,j)->wedge(cbas[i],cbas[j]));
#= wedgetable := matrix([[Id, e1, e2, e12], [e1, 0, e12, 0], [e2, -e12, 0, 0], [e12, 0, 0, 0]])

g,F:=matrix(2,2,[g11,g12,g12,g22]),matrix(2,2,[0,F12,-F12,0]);
B:=evalm(g+F);
#= g, F := matrix([[g11, g12], [g12, g22]]), matrix([[0, F12], [-F12, 0]])
#= B := matrix([[g11, g12+F12], [g12-F12, g22]])

MultTable:=matrix(4,4,(i,j)->cmul(cbas[i],cbas[j]));
#= MultTable := matrix([[Id, e1, e2, e12], [e1, g11*Id, e12+(g12+F12)*Id, g11*e2-(g12+F12)*e1], [e2, (g12-F12)*Id-e12, g22*Id, (g12-F12)*e2-g22*e1], [e12, (g12-F12)*e1-g11*e2, g22*e1-(g12+F12)*e2, (g12^2-F12^2-g22*g11)*Id-2*e12*F12]])

cmul[g](e1,e2)+cmul[g](e2,e1);
#= 2*Id*g12

cmul[B](e1,e2)+cmul[B](e2,e1);
# The paper prints (g12+F12)*Id+(g12-F12)*Id, and collects that in the next line.
#= 2*g12*Id

clisort(simplify(%));
#= 2*g12*Id

clidata([2,0]); #Clifford algebra of the Euclidean plane
#= [real, 2, simple, 1/2*Id+1/2*e1, [Id, e2], [Id], [Id, e2]]

matKrepr([2,0]);
#= [e1 = matrix([[1, 0], [0, -1]]), e2 = matrix([[0, 1], [1, 0]])]

B:=linalg[diag](1,1,1):clidata([3,0]);
#= [complex, 2, simple, 1/2*Id+1/2*e1, [Id, e2, e3, e23], [Id, e23], [Id, e2]]

matKrepr([3,0]);
#= [e1 = matrix([[1, 0], [0, -1]]), e2 = matrix([[0, 1], [1, 0]]), e3 = matrix([[0, -e23], [e23, 0]])]

M1,M2,M3:=rhs(%[1]),rhs(%[2]),rhs(%[3]);
#= M1, M2, M3 := matrix([[1, 0], [0, -1]]), matrix([[0, 1], [1, 0]]), matrix([[0, -e23], [e23, 0]])

`M1 &cm M2 + M2 &cm M1` = evalm(M1 &cm M2 + M2 &cm M1);
`e1 &c e2 + e2 &c e1`=e1 &c e2 + e2 &c e1;
#= `M1 &cm M2 + M2 &cm M1` = matrix([[0, 0], [0, 0]])
#= `e1 &c e2 + e2 &c e1` = 0

`M1 &cm M1` = evalm(M1 &cm M1),`M2 &cm M2` = evalm(M2 &cm M2),
`M3 &cm M3` = evalm(M3 &cm M3);
`e1 &c e1` = e1 &c e1,`e2 &c e2` = e2 &c e2,`e3 &c e3` = e3 &c e3;
#= `M1 &cm M1` = matrix([[1, 0], [0, 1]]), `M2 &cm M2` = matrix([[1, 0], [0, 1]]), `M3 &cm M3` = matrix([[1, 0], [0, 1]])
#= `e1 &c e1` = Id, `e2 &c e2` = Id, `e3 &c e3` = Id

B:=linalg[diag](1,-1,-1,-1):clidata([1,3]);
#= [quaternionic, 2, simple, 1/2*Id+1/2*e1we4, [Id, e1, e2, e3, e12, e13, e23, e123], [Id, e2, e3, e23], [Id, e1]]

matKrepr([1,3]); # quaternionic matrices
#= [e1 = matrix([[0, 1], [1, 0]]), e2 = matrix([[e2, 0], [0, -e2]]), e3 = matrix([[e3, 0], [0, -e3]]), e4 = matrix([[0, -1], [1, 0]])]

B:='B': makealiases(4): # added
cmul(e1we2,e3we4);
#= (B[2,3]*B[1,4]-B[2,4]*B[1,3])*Id+B[2,3]*e14-B[2,4]*e13-B[1,3]*e24+B[1,4]*e23+e1234

cmul[K](e1we2,e3we4);
#= (K[2,3]*K[1,4]-K[2,4]*K[1,3])*Id+K[2,3]*e14-K[2,4]*e13-K[1,3]*e24+K[1,4]*e23+e1234

&c[K](ei,ejwekwel);
#= eiwejwekwel+K[i,j]*ekwel-K[i,k]*ejwel+K[i,l]*ejwek

restart: # added
dwedge[K](e1+2*e2we3,e4+3*e1we2);&dw(ei+2*ejwek,ei+2*ejwek);
#= -(-K[1,4]+6*K[2,3]*K[1,2])*Id-6*K[1,2]*e2we3-6*K[2,3]*e1we2-2*K[2,4]* e3+2*K[3,4]*e2-3*K[1,2]*e1+e1we4+2*e2we3we4
#= 4*eiwejwek-4*F[i,k]*ej+4*F[i,j]*ek-8*F[j,k]*ejwek-4*F[j,k]^2*Id

F:=array(1..9,1..9,antisymmetric):

dwedge[F](e1,e2)=convert(wedge(e1,e2),wedge_to_dwedge,F);
#= e1we2+F[1,2]*Id = e1we2+F[1,2]*Id

dwedge[F](e1,e2,e3)=convert(wedge(e1,e2,e3),wedge_to_dwedge,F);
#= e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3 = e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3

evalb(dwedge[F](dwedge[F](e1,e2),e3)=dwedge[F](e1,dwedge[F](e2,e3)));
#= true

u:=2*Id+e1-3*e2we3:v:=3*Id-4*e1we3+e7:z:=4*Id-2*e3+e1we2we3:

evalb(dwedge[F](Id,u)=u),evalb(dwedge[F](u,Id)=u);
#= true, true

evalb(dwedge[F](dwedge[F](u,v),z)=dwedge[F](u,dwedge[F](v,z)));
#= true

uu:=convert(u,wedge_to_dwedge,F); #u converted to dotted basis
vv:=convert(v,wedge_to_dwedge,F); #v converted to dotted basis
#= uu := e1-3*e2we3-3*F[2,3]*Id+2*Id
#= vv := 3*Id-4*e1we3-4*F[1,3]*Id+e7

out1:=dwedge[F](uu,vv): #dwedge computed w.r.t. F

out2:=convert(out1,dwedge_to_wedge,-F); #back to undotted basis
#= out2 := 3*e1-9*e2we3+6*Id-8*e1we3+e1we7-3*e2we3we7+2*e7

out3:=wedge(u,v); #direct computation of wedge product
#= out3 := 3*e1-9*e2we3+6*Id-8*e1we3+e1we7-3*e2we3we7+2*e7

dim_V:=3: g:=array(1..9,1..9,symmetric): B:=evalm(g+F): # added
w_bas:=cbasis(dim_V); ## the wedge basis
#= w_bas := [Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3]

d_bas:=map(convert,w_bas,wedge_to_dwedge,F);
test_wbas:=map(convert,d_bas,dwedge_to_wedge,-F);
#= d_bas := [Id, e1, e2, e3, e1we2+F[1,2]*Id, e1we3+F[1,3]*Id, e2we3+F[2,3]*Id, e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3]
#= test_wbas := [Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3]

alias(e1We2=e1we2 + F[1,2]*Id,e1We3=e1we3 + F[1,3]*Id,
e2We3=e2we3 + F[2,3]*Id,
e1We2We3=e1we2we3+F[2,3]*e1-F[1,3]*e2+F[1,2]*e3);
# The paper has Maple's own alias I in front.
#= e1We2, e1We3, e2We3, e1We2We3

d_bas;
#= [Id, e1, e2, e3, e1We2, e1We3, e2We3, e1We2We3]

uw:=add(x.i*w_bas[i+1],i=0..7): vw:=add(y.i*w_bas[i+1],i=0..7): # added
u:=add(x.i*w_bas[i+1],i=0..7):uF:=convert(uw,wedge_to_dwedge,F):
v:=add(y.i*w_bas[i+1],i=0..7):

evalb(LC(Id,u,B)=convert(LC(Id,uF,B),dwedge_to_wedge,-F));
#= true

evalb(LC(ei,u,B)=convert(LC(ei,uF,B),dwedge_to_wedge,-F));
#= true

evalb(LC(eiwej,u,B)=convert(LC(eiwej,uF,B),dwedge_to_wedge,-F));
#= true

evalb(LC(eiwejwek,u,B)=convert(LC(eiwejwek,uF,B),dwedge_to_wedge,-F));
#= true

evalb(LC(vw,uw,B)=convert(LC(vw,uF,B),dwedge_to_wedge,-F));
#= true

u:=add(x.k*w_bas[k+1],k=0..7):v:=add(y.k*w_bas[k+1],k=0..7):

cmulg:=proc() RETURN(cmul[g](args)) end:
cmulB:=proc() RETURN(cmul[B](args)) end:

uv:=cmulg(u,v):  ## Clifford product w.r.t. g in Cl(g) in wedge basis

uF:=convert(u,wedge_to_dwedge,F):vF:=convert(v,wedge_to_dwedge,F):

uFvF:=cmulB(uF,vF): ## Clifford product in Cl(B) in dwedge basis

uv2:=convert(uFvF,dwedge_to_wedge,-F): ## convert result dwedge->wedge

simplify(uv-uv2); ## show equality !
#= 0

reversion(e1we2,B); #reversion with respect to B
reversion(e1we2,g); #reversion with respect to g (classical result)
#= -e1we2-2*F[1,2]*Id
#= -e1we2

cbas:=cbasis(3);
#= cbas := [Id, e1, e2, e3, e1we2, e1we3, e2we3, e1we2we3]

map(reversion,cbas,B);
#= [Id, e1, e2, e3, -e1we2-2*F[1,2]*Id, -e1we3-2*F[1,3]*Id, -e2we3-2*F[2,3]*Id, -2*F[2,3]*e1+2*F[1,3]*e2-2*F[1,2]*e3-e1we2we3]

map(reversion,cbas,g);
#= [Id, e1, e2, e3, -e1we2, -e1we3, -e2we3, -e1we2we3]

convert(e1we2,wedge_to_dwedge,F);
#= e1We2

reversed_e1We2:=reversion(e1We2,F);
#= reversed_e1We2 := -e1we2-F[1,2]*Id

reversed_e1We2+e1We2;
#= 0

convert(reversed_e1We2,dwedge_to_wedge,-F);
#= -e1we2

reversion(e1we2,g); #reversion w.r.t. the symmetric part g
#= -e1we2
